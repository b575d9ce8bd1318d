import type { User } from '../../api/users';
import { because, Failure } from '../../transport/failure';
import { changesFor, detailsOf } from './identity';
import { belongsInGroup, type ListedPerson } from './people';
import type { Leaver } from './plan';

export interface Written {
	people: ListedPerson[];
	joining: number[];
	leaving: Leaver[];
	/** The failure of a user's change in bulk. It only says why the group differs, if it does. */
	causes: Map<number, Failure>;
	updateDetails: boolean;
}

/** Fails every addition and removal that the group, as it was read back, does not show. */
export function confirm(
	after: { members: User[] } | Failure,
	{ people, joining, leaving, causes, updateDetails }: Written,
): void {
	const due = people.filter(belongsInGroup);
	if (after instanceof Failure) {
		const failure = because('The group could not be read back', after, { unconfirmed: true });
		const joined = new Set(joining);
		const changed = due.filter(
			({ outcome, userId = 0 }) => outcome === 'updated' || joined.has(userId),
		);
		for (const entry of [...changed, ...leaving]) entry.failure = failure;
		return;
	}
	const shown = new Map(after.members.map((member) => [member.id, member]));
	const notShown = (what: string, cause?: Failure): Failure =>
		cause
			? because(what, cause, { unconfirmed: false })
			: new Failure(what, { code: 'NotShown', advice: 'Run it again.' });

	for (const person of due) {
		const { userId = 0, outcome, details } = person;
		const member = shown.get(userId);
		if (!member) {
			person.failure = notShown('Bold does not show this person in the group', causes.get(userId));
			continue;
		}
		person.user = detailsOf(member);
		if (updateDetails && outcome !== 'unchanged' && changesFor(details, person.user)) {
			person.failure = notShown('Bold does not show the new details');
		}
	}
	for (const leaver of leaving) {
		const { id } = leaver.member;
		if (shown.has(id))
			leaver.failure = notShown('Bold still shows this member in the group', causes.get(id));
	}
}
