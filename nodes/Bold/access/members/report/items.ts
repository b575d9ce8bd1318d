import type { IDataObject } from 'n8n-workflow';
import { given } from '../../../api/merge';
import { fullName, personName } from '../../../api/users';
import { joinNotes } from '../../../input/lists';
import type { ReportItem } from '../../../run/wholeList';
import { because, Failure, withDetails } from '../../../transport/failure';
import { withNulls } from '../../../transport/json';
import { groupLabel, Move, moveOutput, outcomeOfMove } from '../../groups/managed';
import { FILTER_IT_OUT } from '../../guards';
import { type Details, detailsOf } from '../../people/details';
import type { KnownUser } from '../../people/userIndex';
import type { Results } from '../apply/apply';
import { type Leaver, STAYS_AS_ADMIN } from '../plan/leavers';
import { Plan, type PlannedPerson } from '../plan/plan';
import { belongsInGroup } from '../rows/people';
import { inListOrder, type PersonRow } from '../rows/read';

interface Style {
	applied: boolean;
	/** Whether the items name the groups, which those of Sync Members do not. */
	withGroups?: boolean;
	/** The shares that a removed user's person still has. */
	stillOpen?(userId: number): string[];
}

/** One item for each row, and then one for each member who goes or is kept without a row. */
export function itemsOf(
	plan: Plan,
	results: Results | undefined,
	more: Omit<Style, 'applied'>,
): ReportItem[] {
	const style = { applied: results !== undefined, ...more };
	const leavers = results?.leavers ?? plan.leavers.map((one) => [one, one.heldBack] as const);
	return rowItems((results ?? plan).people, style).concat(
		[...leavers].map(([one, failure]) => leaverItem(one, failure, style)),
	);
}

/** One item for each row, in the list's order. */
export function rowItems(people: readonly PlannedPerson[], style: Style): ReportItem[] {
	return people
		.flatMap((person) => {
			const first = person.rows.find(({ isActive }) => isActive);
			return person.rows.map((row) => ({ person, row, first }));
		})
		.sort((a, b) => inListOrder(a.row, b.row))
		.map(({ person, row, first }) => rowItem(person, row, first, style));
}

function leaverItem(
	{ member, outcome, note, move }: Leaver,
	failure: Failure | undefined,
	{ applied, withGroups, stillOpen }: Style,
): ReportItem {
	const details = detailsOf(member);
	const userId = member.id;
	return {
		label: `user ${userId}`,
		outcome: failure
			? withDetails(failure, { userId, name: fullName(details) ?? null })
			: outputOf(
					{
						outcome,
						applied,
						userId,
						created: false,
						note,
						stillOpen: outcome === 'removed' ? stillOpen?.(userId) : undefined,
					},
					details,
					details,
					withGroups && move,
				),
		isChange: applied && outcome === 'removed' && !failure,
	};
}

/**
 * Gives one row's item. When a member has several rows, only the `first` active one reports the
 * change.
 */
function rowItem(
	person: PlannedPerson,
	row: PersonRow,
	first: PersonRow | undefined,
	{ applied, withGroups, stillOpen }: Style,
): ReportItem {
	const { label, item, number, isActive } = row;
	const { details, user, userId } = person;
	const failure = person.failure ?? person.heldBack ?? person.unfinished;
	if (failure && (isActive || person.outcome === 'inactive'))
		return { label, item, outcome: failureOfRow(failure, person, row) };

	const isRepeat = isActive && row !== first && person.outcome !== 'skipped';
	const move = row === first && belongsInGroup(person) ? person.move : undefined;
	const outcome = !isActive
		? 'inactive'
		: isRepeat
			? 'unchanged'
			: ((move && outcomeOfMove(move)) ?? person.outcome);
	const shown =
		(person.outcome === 'updated' && row === first && !applied
			? { ...user, ...given({ ...details }) }
			: user) ?? details;
	const isKeptAsAdmin =
		withGroups &&
		move?.groups.some((group) => !person.rows.some(({ groups }) => groups?.includes(group)));
	const fields = {
		outcome,
		applied,
		userId,
		created: outcome === 'added' && person.outcome === 'added' ? (person.created ?? null) : false,
		row: number,
		stillOpen: outcome === 'removed' ? stillOpen?.(userId ?? 0) : undefined,
		note: joinNotes(
			outcome === 'removed' &&
				withGroups &&
				`Their row no longer leads to ${move?.leaves.map(groupLabel).join(', ')}.`,
			outcome === 'skipped' && 'The row has no email or phone.',
			isRepeat && `This row and ${first?.label} are one member.`,
			row.whyOut,
			isKeptAsAdmin && STAYS_AS_ADMIN,
			!isActive && first && `The member stays in, through ${first.label}.`,
			isActive && noteOnContacts(person, row),
			row === first && noteOnId(person),
			row === first &&
				person.acceptedAs &&
				`This row is linked to ${userLabel(person.acceptedAs)} by 'Accept Matches'.`,
		),
	};
	return {
		label,
		item,
		outcome: outputOf(
			fields,
			shown,
			person.rows.length > 1 ? { ...details, ...given({ ...row.details }) } : details,
			withGroups && (move ?? { groups: person.move?.groups }),
		),
		isChange: applied && !['inactive', 'skipped', 'unchanged'].includes(outcome),
	};
}

function userLabel({ user }: KnownUser): string {
	return personName(user) ? `${personName(user)} (user ${user.id})` : `user ${user.id}`;
}

/** A doubt shows both sides, so that the failed items can be read as a list of pairs. */
function failureOfRow(
	failure: Failure,
	{ mayBe = [] }: PlannedPerson,
	{ number, details, unreadable }: PersonRow,
): Failure {
	const [match] = mayBe;
	if (!match) {
		const advice = joinNotes(failure.info.advice, unreadable && FILTER_IT_OUT);
		return withDetails(new Failure(failure.message, { ...failure.info, advice }), { row: number });
	}
	const { email, phone } = match.details;
	return withDetails(
		because(`${personName(details) ?? 'This row'} may be ${userLabel(match)}`, failure),
		{
			...withNulls({
				row: number,
				name: fullName(details),
				email: details.email,
				externalId: details.externalId,
			}),
			match: withNulls({ userId: match.user.id, name: fullName(match.details), email, phone }),
		},
	);
}

function noteOnContacts(
	{ leftOut, takesPhoneFrom }: PlannedPerson,
	row: PersonRow,
): string | undefined {
	return joinNotes(
		row.phoneNote ?? (row.details.phone && leftOut?.phone),
		leftOut?.email,
		takesPhoneFrom !== undefined && `The phone passes to them from user ${takesPhoneFrom}.`,
	);
}

function noteOnId({ replacedId, keepsId }: PlannedPerson): string | undefined {
	if (keepsId)
		return 'Their user keeps its external ID, because it is also in a group that this node does not list. This ID alone will not find them, so use one ID in every list.';
	return (
		replacedId &&
		`This replaces the external ID "${replacedId}". Two lists must not both supply one for the same person.`
	);
}

/** A managed user has no name or external ID in Bold, so those can come from the row. */
function outputOf(
	{ outcome, applied, userId, created, row, note, stillOpen }: IDataObject,
	user: Details,
	listed: Details,
	move?: Partial<Move> | false,
): IDataObject {
	return withNulls({
		outcome,
		applied,
		userId,
		email: user.email,
		phone: user.phone,
		name: fullName(listed) ?? fullName(user),
		externalId: listed.externalId ?? user.externalId,
		created,
		row,
		note,
		...(move && moveOutput(move)),
		...(stillOpen !== undefined && { stillOpen }),
	});
}
