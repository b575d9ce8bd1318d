import { personName, type User } from '../../api/users';
import { indexBy, someOf } from '../../input/lists';
import { type Identifier, IDENTIFIERS } from '../../input/table/columnNames';
import { badInput, Failure } from '../../transport/failure';
import { withNulls } from '../../transport/json';
import { heldBack } from '../guards';
import { asListed, changesFor, contradiction, mismatchFailure, mismatchOf } from './identity';
import { refuseRivals, type Step } from './people';
import type { Listed, PersonRow } from './rows';

/** A member who is not on the list. */
export interface Leaver {
	member: User;
	outcome: 'removed' | 'kept';
	failure?: Failure;
}

export interface Plan {
	steps: Step[];
	leavers: Leaver[];
}

interface Member {
	user: User;
	listed: Listed;
}

type Find = (kind: Identifier, person: Listed) => Member[];

/** Compares the list with the group. It changes nothing, not even its arguments. */
export function planOf(wanted: Step[], users: User[], updateDetails: boolean): Plan {
	const members = users.map((user) => ({ user, listed: asListed(user) }));
	const indexes = new Map(
		IDENTIFIERS.map((kind) => [kind, indexBy(members, ({ listed }) => [listed[kind]])]),
	);
	const find: Find = (kind, person) => indexes.get(kind)?.get(person[kind] ?? '') ?? [];

	const steps = wanted.map((step) => (step.failure ? step : matched(step, find, updateDetails)));
	refuseRivals(steps);

	const staying = new Set(
		steps.map((step) => !step.failure && step.outcome !== 'inactive' && step.userId),
	);
	const rowThatCouldBe = doubtsOf(steps, find);
	const leavers = members
		.filter(({ user }) => !staying.has(user.id))
		.map((member): Leaver => {
			const { user, listed } = member;
			if (user.groupAdmin || user.superUser) return { member: user, outcome: 'kept' };
			const row = rowThatCouldBe(member);
			const details = withNulls({ userId: user.id, email: listed.email, phone: listed.phone });
			const who = personName(user) ?? user.phone ?? 'A member';
			return {
				member: user,
				outcome: 'removed',
				failure: row && heldBack(who, row.subject, details),
			};
		});
	return { steps, leavers };
}

export function removalsIn({ leavers }: Plan): Leaver[] {
	return leavers.filter(({ outcome, failure }) => outcome === 'removed' && !failure);
}

function matched(step: Step, find: Find, updateDetails: boolean): Step {
	const { person } = step;
	const hits = IDENTIFIERS.map((kind) => find(kind, person)).filter((some) => some.length > 0);
	const fitting = hits[0]?.filter((member) => hits.every((some) => some.includes(member))) ?? [];
	const [member] = fitting;
	const mismatch = fitting.length === 1 ? mismatchOf(person, member.listed, true) : undefined;
	const isFound = fitting.length === 1 && !mismatch;
	if (step.outcome === 'inactive') return isFound ? { ...step, userId: member.user.id } : step;

	if (isFound) {
		const outcome = updateDetails && changesFor(person, member.listed) ? 'updated' : 'unchanged';
		return { ...step, outcome, userId: member.user.id, user: member.listed };
	}
	if (hits.length === 0) {
		if (person.email ?? person.phone) return { ...step };
		const advice = 'Someone who is not a member yet needs one of the two.';
		return { ...step, failure: badInput('The row has no email or phone', advice) };
	}
	const ids = someOf([...new Set(hits.flat())].map(({ user }) => String(user.id)));
	const failure = mismatch
		? mismatchFailure(ids, mismatch)
		: contradiction(`The row fits more than one member: users ${ids}`);
	return { ...step, failure };
}

/** For a member, a refused row that could be theirs. */
function doubtsOf(steps: Step[], find: Find): (member: Member) => PersonRow | undefined {
	const byMember = new Map<Member, PersonRow>();
	const byKind = new Map<Identifier, PersonRow>();
	let anyones: PersonRow | undefined;
	for (const row of steps.flatMap(({ failure, rows }) => (failure ? rows : []))) {
		const hits = IDENTIFIERS.flatMap((kind) => find(kind, row.person));
		for (const member of hits) byMember.set(member, byMember.get(member) ?? row);
		const { unreadable = [] } = row;
		if (IDENTIFIERS.every((kind) => unreadable.includes(kind))) anyones ??= row;
		// A row that has found its member is nobody else's.
		else if (hits.length === 0)
			for (const kind of unreadable) byKind.set(kind, byKind.get(kind) ?? row);
	}
	return (member) =>
		byMember.get(member) ??
		IDENTIFIERS.map((kind) => (member.listed[kind] ? byKind.get(kind) : undefined)).find(Boolean) ??
		anyones;
}
