import type { IExecuteFunctions } from 'n8n-workflow';
import { type Field, isExpression } from '../../form/field';
import { readItem } from '../../form/listOperation';
import { statusLists } from '../../form/listStatus';
import { adviceToList, statusVocabulary } from '../../input/status/rule';
import { knownStayStatus, type StayStatus, stayStatusOf } from '../../input/status/stayWords';
import { Tally } from '../../input/status/tally';
import { STATUS_IS_MISSING, unmappedStatusIn } from '../../input/status/unmapped';
import { NO_VALUES, shownCell } from '../../input/status/valueList';
import { InvalidValue, isBlank } from '../../input/value';
import { asFailure, badInput, Failure } from '../../transport/failure';

/** What the field Status says of one item. */
export interface Standing {
	/** Undefined when neither the builder's lists nor the known words decide. */
	status?: StayStatus;
	/** Undefined when the field is not in use. */
	cell?: unknown;
	/** The field is in use, and its expression gave nothing at all. */
	isMissing?: boolean;
	/** The cell's values that neither list has. */
	unlisted?: string[];
	/** Why the item gets no key. */
	note?: string;
	/** The field is not in use, and another of the item's fields says that the stay is off. */
	unmapped?: InvalidValue;
}

/** The field Status, read without refusing a value that is not known. */
export const standing: Field<Standing> = {
	property: {
		displayName: 'Status',
		name: 'status',
		type: 'string',
		default: '',
		placeholder: 'e.g. confirmed',
		description:
			"The booking's status in your system. With a word such as cancelled or tentative it gets no key, and loses one that it had.",
	},
	section: 'additionalFields',
	companions: statusLists,
	read(entry) {
		const [withAccess, withoutAccess] = Object.values(statusLists).map((list) => entry.other(list));
		if (isBlank(entry.value) && !isExpression(entry.saved)) {
			if (!withAccess && !withoutAccess)
				return {
					status: 'confirmed',
					unmapped: unmappedStatusIn(entry.item, saysCancelled, 'confirmed'),
				};
			throw new InvalidValue(
				'is not filled in, so the listed statuses would do nothing',
				"Add 'Status' under 'Additional Fields', and map the booking's status to it.",
			);
		}
		const cell = entry.value ?? '';
		const both = { withAccess: withAccess ?? NO_VALUES, withoutAccess: withoutAccess ?? NO_VALUES };
		const reading = statusVocabulary(both).read(cell);
		const status = stayStatusOf(reading, both);
		if (!status && reading.doubt) throw reading.doubt;
		return {
			status,
			cell,
			isMissing: entry.value === undefined,
			unlisted: reading.unlisted,
			note: status === 'confirmed' ? undefined : `"Status" is ${shownCell(cell)}.`,
		};
	},
};

export const status: Field<Standing> = {
	...standing,
	read(entry) {
		if (entry.value === undefined && isExpression(entry.saved)) throw STATUS_IS_MISSING;
		const read = standing.read(entry);
		if (read.unmapped) throw read.unmapped;
		if (read.status) return read;
		throw unknownStatus(read.cell, read.unlisted ?? []);
	},
};

/** `unlisted` holds every such value of the run, so that the builder can answer for them at once. */
export function unknownStatus(cell: unknown, unlisted: string[]): InvalidValue {
	return new InvalidValue(
		isBlank(cell) ? 'is empty' : 'is not a word that says whether the stay goes ahead',
		`${isBlank(cell) ? 'Check that its column still exists. ' : ''}${adviceToList(unlisted)}`,
	);
}

function saysCancelled(word: string): boolean {
	return knownStayStatus(word) === 'cancelled';
}

/** For a Sync, in which a field that cannot be read refuses only its own item. */
export function standingOf(
	context: IExecuteFunctions,
	item: number,
): Standing & { failure?: Failure } {
	try {
		return readItem(context, item, { standing }).standing;
	} catch (error) {
		return { failure: asFailure(error) };
	}
}

/** Some sources leave an empty field out. One that no item has is a column that was renamed. */
export function assertStatusExists(standings: Standing[]): void {
	if (standings.length === 0 || !standings.every(({ isMissing }) => isMissing)) return;
	throw badInput(
		"'Status' is missing from every item, so nothing was changed",
		"Check its expression against the column's name. If every status is empty and your source then leaves the field out, end the expression with ?? ''.",
	);
}

export function hintsOn(standings: Standing[]): string[] {
	const tally = new Tally('Status');
	for (const { cell, status } of standings)
		if (cell !== undefined) tally.add(cell, status && status === 'confirmed');
	return tally.hints();
}
