import { personName, type User } from '../../../api/users';
import { joinNotes } from '../../../input/lists';
import { Failure } from '../../../transport/failure';
import { withNulls } from '../../../transport/json';
import { type Move, moveBetween } from '../../groups/managed';
import { heldBack } from '../../guards';
import { BLOCKED } from '../../people/blocks';
import { type Details, differIn, showsNothing } from '../../people/details';
import type { KnownUser } from '../../people/userIndex';
import { type Group, Memberships } from '../match/memberships';
import { belongsInGroup, groupsWantedBy, type ListedPerson, type Policy } from '../rows/people';
import { RefusedRows } from './refusedRows';

/** A member who is not on the list, or whose row says that they are out. */
export type Leaver = Readonly<{
	member: User;
	outcome: 'removed' | 'kept';
	move: Move<Group>;
	/** Whether a block, or a value in their own row, says that they are out. */
	isStated?: boolean;
	note?: string;
	/** Why they keep doors that they should lose. */
	heldBack?: Failure;
}>;

export function memberLabel(user: User): string {
	return personName(user) ?? user.phone ?? `user ${user.id}`;
}

export const STAYS_AS_ADMIN =
	'A group admin or super user keeps that group, unless their own row is out.';

const MAY_HAVE_A_ROW =
	'Bold shows no email, phone or external ID for this member. A preview cannot tell whether they have a row, and a run asks Bold.';

/** Decides about a member who is not the user of a row that is in. `person` is theirs, if the list has them. */
export function planLeaver(
	member: KnownUser,
	person: ListedPerson | undefined,
	memberships: Memberships,
	refusedRows: RefusedRows,
	{ keepUnlisted }: Policy,
): Leaver {
	const { user, details } = member;
	const isBlocked = memberships.people.personWith([member]).blockedAs !== undefined;
	const rowsOut = person?.outcome === 'inactive' && !person.mayBe ? person.rows : [];
	const isOut = isBlocked || rowsOut.length > 0;
	const current = memberships.groupsOf(user.id);
	const kept: Leaver = { member: user, outcome: 'kept', move: moveBetween(current, current) };
	if (isOut && user.superUser) return { ...kept, heldBack: superUserStays(user.id) };

	const furtherOf = !isOut && person && belongsInGroup(person) ? person : undefined;
	const asFurther = furtherOf && `This is a further user of ${furtherOf.rows[0].label}.`;
	// A further user follows their person's move, unless an ID of its own may have a row elsewhere.
	const follows = keepUnlisted && furtherOf && !differIn('externalId', details, furtherOf.details);
	const asAdmin = isOut ? [] : memberships.protectedGroupsOf(user.id);
	const stays = [...asAdmin, ...(follows ? groupsWantedBy(furtherOf, memberships) : [])];
	const move = moveBetween(
		current,
		current.filter((group) => stays.includes(group)),
	);
	if (move.leaves.length === 0) return { ...kept, note: asFurther ?? STAYS_AS_ADMIN };
	if (keepUnlisted && !isOut && !follows) return { ...kept, note: keptUnlisted(details) };

	const why = isBlocked
		? BLOCKED
		: isOut
			? `Their row (${rowsOut[0].label}) is out. ${rowsOut[0].whyOut ?? ''}`.trim()
			: asFurther;
	const row = isBlocked ? undefined : refusedRows.rowThatCouldBe(member);
	const shown = withNulls({ userId: user.id, email: details.email, phone: details.phone });
	return {
		member: user,
		outcome: 'removed',
		isStated: isBlocked || rowsOut.some(({ isByDefault }) => !isByDefault),
		move,
		note: joinNotes(
			why ?? 'They have no row.',
			asAdmin.length > 0 && STAYS_AS_ADMIN,
			showsNothing(details) && MAY_HAVE_A_ROW,
		),
		heldBack:
			row && heldBack(memberLabel(user), row.label, shown, refusedRows.refusals.get(member)),
	};
}

function keptUnlisted(details: Details): string {
	return showsNothing(details)
		? "Bold shows no email, phone or external ID for this member, so no row can say that they are out, and 'Keep Unlisted' is on."
		: "No row says that this member is out, and 'Keep Unlisted' is on.";
}

function superUserStays(userId: number): Failure {
	return new Failure(
		`This person is out, but user ${userId} is a super user and keeps every door`,
		{
			code: 'SuperUser',
			advice: "Switch 'Super User' off with User › Update, and run this again.",
		},
	);
}
