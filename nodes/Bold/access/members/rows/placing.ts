import { type GroupRule, leadsNowhere, type Placing } from '../../../input/status/groupRule';
import { listedValues } from '../../../input/status/rule';
import { EMPTY, shownCell } from '../../../input/status/valueList';
import { onOneLine } from '../../../input/status/vocabulary';
import { badInput } from '../../../transport/failure';
import type { Group } from '../match/memberships';
import type { PersonRow } from './read';

export interface PlacedRows {
	rows: PersonRow[];
	/** The values of the people who are in, for which a `*` stood. */
	takenByRest: string[];
	hints: string[];
}

const MOST_UNMATCHED_SHOWN = 300;

/** Gives each row that is in its groups. One whose values lead to no group is out, or is refused. */
export function placeRows(rows: PersonRow[], rule: GroupRule<Group>, title: string): PlacedRows {
	const cells = new Set(rows.map(({ groupCell }) => groupCell));
	const found = new Map([...cells].map((cell) => [cell, rule.lookUp(cell)]));
	const placingOf = ({ isActive, refusal, groupCell }: PersonRow): Placing<Group> | undefined =>
		isActive && !refusal ? found.get(groupCell) : undefined;
	const used = [...new Set(rows.flatMap((row) => placingOf(row) ?? []))];
	const nowhere = leadsNowhere(used.filter(({ unlisted, doubt }) => !doubt && unlisted.length > 0));
	// Once one row shows that a line may hold several values, that goes for every part of the line.
	const doubtedLines = new Set(used.map(({ doubt }) => doubt?.line));

	const place = (row: PersonRow): PersonRow => {
		const placing = placingOf(row);
		if (!placing) return row;
		const { groups, unlisted, doubt, partOfLines } = placing;
		const line = partOfLines.find((one) => doubtedLines.has(one));
		const problem = doubt ?? (line ? onOneLine(line) : unlisted.length > 0 && nowhere);
		if (problem)
			return {
				...row,
				refusal: badInput(
					`'${title}' ${problem.message}`,
					problem.advice,
					shownCell(row.groupCell),
				),
			};
		const isByDefault = placing.takenByRest.length > 0 || placing.values[0]?.text === EMPTY;
		if (groups.length > 0) return { ...row, groups, isByDefault };
		const whyOut = `"${title}" is ${shownCell(row.groupCell)}, which is in 'Values Without Group'.`;
		return { ...row, isActive: false, whyOut, isByDefault };
	};

	const matched = new Set(
		[...found.values()].flatMap(({ values }) => values.map(({ key }) => key)),
	);
	const takenByRest = [...new Set(used.flatMap((placing) => placing.takenByRest))];
	const unmatched = rule.listedBesides(matched);
	const hints = [
		takenByRest.length > 0 && `* stood for ${listedValues(takenByRest)}.`,
		unmatched.length > 0 &&
			`No row has the listed ${unmatched.length > 1 ? 'values' : 'value'} ${listedValues(unmatched, MOST_UNMATCHED_SHOWN)}.`,
	];
	return {
		rows: rows.map(place),
		takenByRest,
		hints: hints.flatMap((hint) => hint || []),
	};
}
