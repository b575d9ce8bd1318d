import type { IDataObject } from 'n8n-workflow';
import { given } from '../../../api/merge';
import { fullName } from '../../../api/users';
import { joinNotes } from '../../../input/lists';
import type { ReportItem } from '../../../run/wholeList';
import { Failure, withDetails } from '../../../transport/failure';
import { withNulls } from '../../../transport/json';
import { Move, moveOutput, outcomeOfMove } from '../../groups/managed';
import { type Details, detailsOf } from '../../people/details';
import type { Results } from '../apply/apply';
import { type Leaver, NEVER_REMOVED, Plan, type PlannedPerson } from '../plan/plan';
import { belongsInGroup } from '../rows/people';
import { inListOrder, type PersonRow } from '../rows/read';

interface Style {
	applied: boolean;
	/** Whether the items name the groups, which those of Sync Members do not. */
	withGroups?: boolean;
}

/** One item for each row, and then one for each member who goes or is kept without a row. */
export function itemsOf(
	plan: Plan,
	results: Results | undefined,
	withGroups: boolean,
): ReportItem[] {
	const style = { applied: results !== undefined, withGroups };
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
	{ applied, withGroups }: Style,
): ReportItem {
	const details = detailsOf(member);
	const userId = member.id;
	return {
		label: `user ${userId}`,
		outcome: failure
			? withDetails(failure, { userId })
			: outputOf(
					{ outcome, applied, userId, created: false, note },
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
	{ applied, withGroups }: Style,
): ReportItem {
	const { label, item, number, isActive } = row;
	const { details, user, userId } = person;
	const failure = person.failure ?? person.heldBack ?? person.unfinished;
	if (failure && (isActive || person.outcome === 'inactive'))
		return { label, item, outcome: withDetails(failure, { row: number }) };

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
		note: joinNotes(
			outcome === 'skipped' && 'The row has no email or phone.',
			isRepeat && `This row and ${first?.label} are one member.`,
			row.whyOut,
			isKeptAsAdmin && NEVER_REMOVED,
			!isActive && first && `The member stays in, through ${first.label}.`,
			isActive && noteOnContacts(person, row),
			row === first && noteOnId(person),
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
	{ outcome, applied, userId, created, row, note }: IDataObject,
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
	});
}
