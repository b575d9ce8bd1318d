import { indexBy } from '../../../input/lists';
import { mergedUsers } from '../../people/details';
import { contradiction } from '../../people/doubts';
import { type KnownUser, UserIndex } from '../../people/userIndex';
import { likelyUsersOf } from '../../people/whoIsWho';
import { inDoubt, type ListedPerson, type Policy } from '../rows/people';
import { Matcher } from './matcher';

/*
 * In a Bold that staff filled by hand, a member may have only a name, a nickname or an old email. A
 * whole list must not remove such a member and make a new user for their row.
 */

const LIKELY = 'That user has no external ID and no row';

const IF_TWO = 'give that user an external ID of their own with User › Update';

const SUGGESTED = contradiction(
	`${LIKELY}, and keeps their doors for now`,
	`If a pair is two people, first ${IF_TWO}. Then switch on the option 'Accept Matches' for one run, with 'Update Details' on.`,
);

const NOT_SUGGESTED = contradiction(
	`${LIKELY}. It cannot be accepted as a match, because one of the two fits someone else too, the row is out, or the user is blocked or a super user`,
	`If they are one person, give that user this row's name and its email or phone with User › Update. If they are two, ${IF_TWO}.`,
);

/** Puts each row that such a member may have in doubt, or links the two if the builder accepts matches. */
export function withSuggestions(
	people: ListedPerson[],
	matcher: Matcher,
	isFree: (member: KnownUser) => boolean,
	{ acceptMatches }: Policy,
): ListedPerson[] {
	const { memberships } = matcher;
	const users = [...memberships.roster.withoutId, ...memberships.people.blocked.withoutId].filter(
		isFree,
	);
	if (users.length === 0) return people;
	const free = new UserIndex(mergedUsers(users.map(({ user }) => user)));
	const pairs = people.map(({ userId, outcome, details }) =>
		userId || outcome === 'skipped' ? [] : likelyUsersOf(details, free),
	);
	const idsFitting = (at: number): number[] => [
		...new Set([...pairs[at], ...(people[at].mayBe ?? [])].map(({ user }) => user.id)),
	];
	const rowsByUser = indexBy(people.keys(), idsFitting);

	return people.map((person, at) => {
		// A member whom no row keeps in goes anyway, unless they are an admin or a super user.
		const likely = pairs[at].filter(
			({ user }) =>
				person.outcome !== 'inactive' || memberships.protectedGroupsOf(user.id).length > 0,
		);
		if (likely.length === 0 || (person.failure && !person.mayBe)) return person;
		const [member] = likely;
		const isSuggested =
			person.outcome !== 'inactive' &&
			idsFitting(at).length === 1 &&
			rowsByUser.get(member.user.id)?.length === 1 &&
			!member.user.superUser &&
			!memberships.people.personWith([member]).blockedAs;
		if (isSuggested && acceptMatches)
			return matcher.link(
				{ ...person, failure: undefined, mayBe: undefined, acceptedAs: member },
				member,
			);
		const failure = isSuggested ? SUGGESTED : (person.failure ?? NOT_SUGGESTED);
		return inDoubt(person, [...(person.mayBe ?? []), ...likely], failure);
	});
}
