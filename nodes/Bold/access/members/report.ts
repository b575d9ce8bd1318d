import type { IDataObject } from 'n8n-workflow';
import { given } from '../../api/merge';
import { fullName } from '../../api/users';
import type { ReportItem } from '../../run/wholeList';
import { withDetails } from '../../transport/failure';
import { withNulls } from '../../transport/json';
import { detailsOf } from './identity';
import type { ListedPerson } from './people';
import type { Leaver } from './plan';
import { type Details, inListOrder, type PersonRow } from './rows';

/** One item for each row, in the list's order. */
export function rowItems(people: ListedPerson[], applied: boolean): ReportItem[] {
	return people
		.flatMap((person) => {
			const first = person.rows.find(({ isActive }) => isActive);
			return person.rows.map((row) => ({ person, row, first }));
		})
		.sort((a, b) => inListOrder(a.row, b.row))
		.map(({ person, row, first }) => rowItem(person, row, first, applied));
}

export function leaverItem(
	{ member, outcome, note, failure }: Leaver,
	applied: boolean,
): ReportItem {
	const details = detailsOf(member);
	const userId = member.id;
	return {
		subject: `user ${userId}`,
		outcome: failure
			? withDetails(failure, { userId })
			: outputOf({ outcome, applied, userId, created: false, note }, details, details),
		isChange: applied && outcome === 'removed' && !failure,
	};
}

/** Of several rows for one member, only the `first` that is active tells of the change. */
function rowItem(
	person: ListedPerson,
	row: PersonRow,
	first: PersonRow | undefined,
	applied: boolean,
): ReportItem {
	const { subject, item, number, isActive } = row;
	const { failure, details, user, userId } = person;
	if (failure && isActive) return { subject, item, outcome: withDetails(failure, { row: number }) };

	const isRepeat = isActive && row !== first && person.outcome !== 'skipped';
	const outcome = !isActive ? 'inactive' : isRepeat ? 'unchanged' : person.outcome;
	const shown =
		(outcome === 'updated' && !applied ? { ...user, ...given({ ...details }) } : user) ?? details;
	const notes = [
		outcome === 'skipped' && 'The row has no email or phone.',
		isRepeat && `This row and ${first?.subject} are one member.`,
		row.whyOut,
		!isActive && first && `The member stays in, through ${first.subject}.`,
		isActive && (row.phoneNote ?? (row.details.phone && person.phoneNote)),
	];
	const facts = {
		outcome,
		applied,
		userId,
		created: outcome === 'added' ? (person.created ?? null) : false,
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
		),
		isChange: applied && (outcome === 'added' || outcome === 'updated'),
	};
}

/** A managed user has no name or external ID in Bold, so those can come from the row. */
function outputOf(
	{ outcome, applied, userId, created, row, note }: IDataObject,
	user: Details,
	listed: Details,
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
	});
}
