import type { IDataObject } from 'n8n-workflow';
import { given } from '../../api/merge';
import { fullName } from '../../api/users';
import type { ReportItem } from '../../run/wholeList';
import { withDetails } from '../../transport/failure';
import { withNulls } from '../../transport/json';
import { detailsOf } from './identity';
import { belongsInGroup, type ListedPerson } from './people';
import { NEVER_REMOVED, Plan, type Leaver } from './plan';
import { type Details, inListOrder, type PersonRow } from './rows';
import { indexBy, counted } from '../../input/lists';
import { groupLabel, outcomeOfMove, Move, moveOutput } from '../groups/managed';

interface Style {
	applied: boolean;
	/** Whether the items name the groups, which those of Sync Members do not. */
	withGroups?: boolean;
}

/** For each group, how many members it has after the run, and how many of those came and went. */
export function groupsHint({ people, leavers, memberships }: Plan): string {
	const moves = [...people.filter(belongsInGroup), ...leavers].flatMap(({ move, failure }) =>
		move && !failure ? move : [],
	);
	const [joining, leaving] = (['joins', 'leaves'] as const).map((side) =>
		indexBy(moves, (move) => move[side]),
	);
	return memberships.groups
		.map((group) => {
			const [added, removed] = [joining, leaving].map((all) => all.get(group)?.length ?? 0);
			return `Group ${groupLabel(group)}: ${counted(group.members.length + added - removed, 'member')}, ${added} added, ${removed} removed.`;
		})
		.join(' ');
}

/** One item for each row, in the list's order. */
export function rowItems(people: ListedPerson[], style: Style): ReportItem[] {
	return people
		.flatMap((person) => {
			const first = person.rows.find(({ isActive }) => isActive);
			return person.rows.map((row) => ({ person, row, first }));
		})
		.sort((a, b) => inListOrder(a.row, b.row))
		.map(({ person, row, first }) => rowItem(person, row, first, style));
}

export function leaverItem(
	{ member, outcome, note, failure, move }: Leaver,
	{ applied, withGroups }: Style,
): ReportItem {
	const details = detailsOf(member);
	const userId = member.id;
	return {
		subject: `user ${userId}`,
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
	person: ListedPerson,
	row: PersonRow,
	first: PersonRow | undefined,
	{ applied, withGroups }: Style,
): ReportItem {
	const { subject, item, number, isActive } = row;
	const { failure, details, user, userId } = person;
	if (failure && isActive) return { subject, item, outcome: withDetails(failure, { row: number }) };

	const isRepeat = isActive && row !== first && person.outcome !== 'skipped';
	const move = row === first && belongsInGroup(person) ? person.move : undefined;
	const outcome = !isActive
		? 'inactive'
		: isRepeat
			? 'unchanged'
			: ((move && outcomeOfMove(move)) ?? person.outcome);
	const isKeptAsAdmin =
		withGroups &&
		move?.groups.some((group) => !person.rows.some(({ groups }) => groups?.includes(group)));
	const shown =
		(person.outcome === 'updated' && row === first && !applied
			? { ...user, ...given({ ...details }) }
			: user) ?? details;
	const notes = [
		outcome === 'skipped' && 'The row has no email or phone.',
		isRepeat && `This row and ${first?.subject} are one member.`,
		row.whyOut,
		isKeptAsAdmin && NEVER_REMOVED,
		!isActive && first && `The member stays in, through ${first.subject}.`,
		isActive && (row.phoneNote ?? (row.details.phone && person.phoneNote)),
	];
	const facts = {
		outcome,
		applied,
		userId,
		created: outcome === 'added' && person.outcome === 'added' ? (person.created ?? null) : false,
		row: number,
		note: notes.filter(Boolean).join(' ') || undefined,
	};
	return {
		subject,
		item,
		outcome: outputOf(
			facts,
			shown,
			person.rows.length > 1 ? { ...details, ...given({ ...row.details }) } : details,
			withGroups && (move ?? { groups: person.move?.groups }),
		),
		isChange: applied && !['inactive', 'skipped', 'unchanged'].includes(outcome),
	};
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
