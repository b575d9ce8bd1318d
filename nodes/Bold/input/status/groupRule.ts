import { InvalidValue, NONE } from '../value';
import { ifSeveral, listedValues } from './rule';
import { EMPTY, THE_REST, valueKey, type ValueList } from './valueList';
import { type CellReading, Vocabulary } from './vocabulary';

/** Some apps send `false` for an empty field. */
const NO_GROUP_VALUE = new RegExp(`${NONE.source}|^false$`, 'i');

/** Where a cell's values lead. */
export interface Placing<Group> extends CellReading {
	groups: Group[];
	/** The values that no list has, and for which a `*` stands. They are not among `unlisted`. */
	takenByRest: string[];
}

/** Which values lead to which groups, and which lead to none. */
export class GroupRule<Group> {
	private readonly vocabulary: Vocabulary;
	private readonly rowOf: Map<ValueList, number>;
	private readonly withRest: ValueList[];

	constructor(
		private readonly table: Array<{ group: Group; values: ValueList }>,
		withoutGroup: ValueList,
	) {
		const lists = [withoutGroup, ...table.map(({ values }) => values)];
		this.vocabulary = new Vocabulary(lists, NO_GROUP_VALUE);
		this.rowOf = new Map(table.map(({ values }, row) => [values, row]));
		this.withRest = lists.filter(({ hasRest }) => hasRest);
	}

	get hasRest(): boolean {
		return this.withRest.length > 0;
	}

	lookUp(cell: unknown): Placing<Group> {
		const reading = this.vocabulary.read(cell);
		const { values, unlisted } = reading;
		// An empty cell is more often a mistake than a plan, so `*` does not stand for it here.
		const takesRest = this.hasRest && unlisted.some((value) => value !== EMPTY);
		const lists = [...values.flatMap((value) => value.lists), ...(takesRest ? this.withRest : [])];
		const rows = [...new Set(lists.flatMap((list) => this.rowOf.get(list) ?? []))];
		return {
			...reading,
			groups: rows.sort((a, b) => a - b).map((row) => this.table[row].group),
			unlisted: takesRest ? [] : unlisted,
			takenByRest: takesRest ? unlisted : [],
		};
	}

	/** The listed values that are not among these keys. */
	listedBesides(keys: Set<string>): string[] {
		return this.vocabulary.lists
			.flatMap(({ values }) => values)
			.filter((value) => value !== THE_REST && value !== EMPTY && !keys.has(valueKey(value)));
	}
}

/** `readings` are all such cells of the run, so that the builder can answer for them at once. */
export function leadsNowhere(readings: CellReading[]): InvalidValue {
	const names = readings.flatMap(({ whole, unlisted }) => whole ?? unlisted);
	const parts = readings.flatMap(({ whole, unlisted }) => (whole ? unlisted : []));
	const ifParts =
		parts.length > 0
			? `If such a cell holds several values, and should give the doors of each, add only ${listedValues(parts)}. `
			: ifSeveral(names);
	return new InvalidValue(
		'leads to no group',
		`Add ${listedValues(names)} to the 'Values' of a group, or to the option 'Values Without Group'. ${ifParts}A group whose 'Values' you fill in no longer goes by its name, so list that too.`,
	);
}
