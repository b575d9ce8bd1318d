import { InvalidValue, isBlank } from '../value';
import { separatorsIn, type Span, spansOf, withinBrackets, withinQuotes } from './cellParts';
import {
	EMPTY,
	MAX_VALUES_LENGTH,
	shownValue,
	THE_REST,
	valueKey,
	type ValueList,
} from './valueList';

/** One value of a cell. */
export interface Value {
	text: string;
	key: string;
	/** The builder's lists that have it. */
	lists: ValueList[];
}

export interface CellReading {
	/** An empty cell has the one value `EMPTY`. */
	values: Value[];
	/** What the builder would have to list. Unlisted parts that stand side by side may be one value. */
	unlisted: string[];
	/** The cell's text, if only a part of it is listed. It may be one name, as "Gold, weekends" is. */
	whole?: string;
	/** The typed lines with commas, of which an unlisted value here is a part. */
	partOfLines: string[];
	/** Why the cell must be refused, whatever `*` or a known word would make of it. */
	doubt?: InvalidValue & { line?: string };
}

/** Values that stand side by side in a text. `text` is theirs together. */
type Stretch = { text: string; values: Value[] };

const MOST_NESTED = 3;

/** What a failed formula or expression leaves in a cell. `*` must not stand for it. */
const NO_VALUE = /^(?:#(?:N\/A|N\/B|NV|[A-Z/0]+[!?])|undefined|NaN|\[object Object\])$/;

const FAILED_CELL = new InvalidValue(
	'is what a failed formula or expression gives, and no value',
	'Correct it where it comes from.',
);

/** All the values that the builder has listed, in one index, by which cells are read. */
export class Vocabulary {
	private readonly listsByKey = new Map<string, ValueList[]>();
	/** The keys of the listed values that hold separators, up to each of those. */
	private readonly beginnings = new Set<string>();
	/** For each part of a typed line with commas, that line. */
	private readonly linesByPart = new Map<string, { line: string; isFirst: boolean }>();
	private readonly known = new Map<string, Value>();

	/** `meansEmpty` matches what people write for no value. */
	constructor(
		readonly lists: ValueList[],
		private readonly meansEmpty: RegExp,
	) {
		for (const list of lists)
			for (const value of list.values) if (value !== THE_REST) this.add(value, list);
	}

	read(cell: unknown): CellReading {
		const texts = [cell]
			.flat(2)
			.filter((one) => !isBlank(one))
			.map(String);
		if (texts.reduce((length, text) => length + text.length, 0) > MAX_VALUES_LENGTH)
			return { values: [], unlisted: [], partOfLines: [], doubt: TOO_LONG };
		// Some shops send a name as HTML, whose semicolon separates nothing.
		const all = texts
			.map((text) => text.replace(/&amp;/gi, '&'))
			.flatMap((text) => (Array.isArray(cell) ? this.single(text) : this.split(text)));
		const stretches = all.length > 0 ? all : [{ text: EMPTY, values: [this.valueOf(EMPTY)] }];
		const unlisted = stretches.filter(({ values }) => values[0].lists.length === 0);
		const isPartlyListed =
			typeof cell === 'string' &&
			/[,;|]/.test(cell) &&
			unlisted.length > 0 &&
			unlisted.length < stretches.length;
		const parts = unlisted.flatMap(({ values }) =>
			values.flatMap(({ key }, index) => {
				const part = this.linesByPart.get(key);
				// The later part of a line can also end another value, as "TX" does in "Dallas, TX".
				return part ? { line: part.line, isTelling: part.isFirst || index === 0 } : [];
			}),
		);
		const line = parts.find(({ isTelling }) => isTelling)?.line;
		const isFailed = unlisted.some(({ values }) => values.some(({ text }) => NO_VALUE.test(text)));
		return {
			values: stretches.flatMap(({ values }) => values),
			unlisted: unlisted.map(({ text }) => text),
			whole: isPartlyListed ? cell.trim() : undefined,
			partOfLines: parts.map((part) => part.line),
			doubt: isFailed ? FAILED_CELL : line === undefined ? undefined : onOneLine(line),
		};
	}

	private add(value: string, list: ValueList): void {
		const key = valueKey(value);
		this.listsByKey.set(key, [...(this.listsByKey.get(key) ?? []), list]);
		for (const { start } of separatorsIn(value))
			this.beginnings.add(valueKey(value.slice(0, start)));
		const spans = list.typed ? spansOf(value) : [];
		for (const [index, { start, end }] of spans.length > 1 ? spans.entries() : []) {
			const part = valueKey(value.slice(start, end));
			if (!this.linesByPart.get(part)?.isFirst)
				this.linesByPart.set(part, { line: value, isFirst: index === 0 });
		}
	}

	private valueOf(written: string): Value {
		const known = this.known.get(written);
		if (known) return known;
		const key = valueKey(written);
		const value = { text: written.trim(), key, lists: this.listsByKey.get(key) ?? [] };
		this.known.set(written, value);
		return value;
	}

	/** One value, or none for a text that stands for no value. */
	private single(text: string): Stretch[] {
		const value = this.valueOf(text);
		const isNone = value.lists.length === 0 && (isBlank(text) || this.meansEmpty.test(value.text));
		return isNone ? [] : [{ text: value.text, values: [value] }];
	}

	private split(text: string, depth = 0): Stretch[] {
		const stretches: Stretch[] = [];
		let open: { start: number; stretch: Stretch } | undefined;
		for (const { start, end } of this.withListedJoined(text, spansOf(text))) {
			const part = text.slice(start, end);
			const inner = this.unwrapped(this.valueOf(part), depth);
			const [plain] = inner ? [] : this.single(part);
			const isLoose = plain?.values[0].lists.length === 0;
			if (isLoose && open) {
				open.stretch.text = text.slice(open.start, end).trim();
				open.stretch.values.push(plain.values[0]);
				continue;
			}
			open = isLoose ? { start, stretch: plain } : undefined;
			for (const stretch of inner ?? (plain ? [plain] : [])) stretches.push(stretch);
		}
		return stretches;
	}

	/** The values inside the quotes or brackets around a part, unless it is listed with them. */
	private unwrapped({ text, lists }: Value, depth: number): Stretch[] | undefined {
		if (lists.length > 0 || depth === MOST_NESTED || text === EMPTY || NO_VALUE.test(text))
			return undefined;
		const quoted = withinQuotes(text);
		if (quoted !== undefined) return this.single(quoted);
		const inner = withinBrackets(text);
		return inner === undefined ? undefined : this.split(inner, depth + 1);
	}

	/** Joins the parts that are one listed value. Where two such values overlap, the longer one wins. */
	private withListedJoined(text: string, spans: Span[]): Span[] {
		if (this.beginnings.size === 0) return spans;
		const found: Array<{ first: number; last: number; length: number }> = [];
		for (const [first, { start, end }] of spans.entries()) {
			let key = this.valueOf(text.slice(start, end)).key;
			for (let last = first + 1; last < spans.length && this.beginnings.has(key); last++) {
				key = valueKey(text.slice(start, spans[last].end));
				if (this.listsByKey.has(key)) found.push({ first, last, length: key.length });
			}
		}
		const joined: Array<Span | undefined> = [...spans];
		for (const { first, last } of found.sort((a, b) => b.length - a.length)) {
			if (joined.slice(first, last + 1).some((span, index) => span !== spans[first + index]))
				continue;
			joined.fill(undefined, first, last + 1)[first] = {
				start: spans[first].start,
				end: spans[last].end,
			};
		}
		return joined.flatMap((span) => span ?? []);
	}
}

const TOO_LONG = new InvalidValue(
	`is longer than ${MAX_VALUES_LENGTH.toLocaleString('en')} characters`,
	'Leave out the values that have nothing to do with doors.',
);

export function onOneLine(line: string): InvalidValue & { line: string } {
	const problem = new InvalidValue(
		`holds only a part of "${shownValue(line, 300)}", which is listed on one line and so counts as one value`,
		"If those are several values, put each on a line of its own. If it is one value, list this cell's value too.",
	);
	return Object.assign(problem, { line });
}
