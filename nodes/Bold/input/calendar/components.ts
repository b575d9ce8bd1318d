import { decodeText } from '../table/encoding';
import { checkSize } from '../table/rows';
import { InvalidValue } from '../value';

const MAX_EVENTS = 100_000;
const MAX_DEPTH = 10;

export interface Property {
	value: string;
	/** The property's parameters, by their names in capitals. */
	parameters: Partial<Record<string, string>>;
}

export interface Component {
	name: string;
	properties: Map<string, Property[]>;
	children: Component[];
	/** The start of a line in this component that could not be read as a property. */
	strayLine?: string;
}

const FETCH_AGAIN = "Check the calendar's address, and download it again. Nothing was changed.";

/**
 * Only these properties are kept, and the attendees that are rooms, because a calendar can be
 * large.
 */
const NEEDED = new Set(
	`PRODID METHOD UID SUMMARY STATUS DTSTART DTEND DURATION RRULE EXRULE RDATE EXDATE RECURRENCE-ID
	SEQUENCE X-MICROSOFT-CDO-BUSYSTATUS TZID TZOFFSETFROM TZOFFSETTO`.split(/\s+/),
);
const OF_A_ROOM = /;CUTYPE="?(?:ROOM|RESOURCE)\b/i;
/** Some feeds break free text over lines without folding it. */
const FREE_TEXT = /^(?:DESCRIPTION|LOCATION|COMMENT|X-.*)$/;
const LINE = /^([a-z][a-z\d_-]*)[ \t]*((?:;[^":;]*(?:"[^"]*"[^":;]*)*)*):/i;

/** The calendars in a file, which RFC 5545 allows to be several. */
export function calendarsIn(bytes: Buffer): Component[] {
	const lines = unfolded(bytes).split(/[\r\n]+/);
	const first = lines.find((line) => line.trim() !== '');
	if (first === undefined) throw new InvalidValue('is empty', FETCH_AGAIN);
	if (!/^BEGIN: *VCALENDAR$/i.test(first.trim()))
		throw new InvalidValue('is not a calendar', FETCH_AGAIN);

	const root: Component = { name: '', properties: new Map(), children: [] };
	const open = [root];
	let [events, lastName] = [0, ''];
	for (const line of lines) {
		if (line.trim() === '') continue;
		const parent = open[open.length - 1];
		const [head = '', written = '', parameters = ''] =
			LINE.exec(line.slice(0, 2000).trimStart()) ?? [];
		const name = written.toUpperCase();
		const value = line.trimStart().slice(head.length).trim();

		if (name === 'BEGIN') {
			const child: Component = { name: value.toUpperCase(), properties: new Map(), children: [] };
			const place = { VCALENDAR: '', VEVENT: 'VCALENDAR' }[child.name] ?? (parent.name || 'none');
			if (place !== parent.name || open.push(child) > MAX_DEPTH) throw damaged(line);
			if (child.name === 'VEVENT') checkSize(++events, MAX_EVENTS, 'entries');
			parent.children.push(child);
		} else if (name === 'END' && parent !== root && parent.name === value.toUpperCase()) open.pop();
		else if (name === 'END' || parent === root) throw damaged(line);
		else if (!name && !FREE_TEXT.test(lastName)) parent.strayLine ??= line.slice(0, 40);
		else if (NEEDED.has(name) || (name === 'ATTENDEE' && OF_A_ROOM.test(parameters))) {
			const others = parent.properties.get(name) ?? [];
			others.push({ value, parameters: parametersIn(parameters) });
			parent.properties.set(name, others);
		}
		lastName = name || lastName;
	}
	if (open.length > 1) throw new InvalidValue('lacks its end, so it was cut short', FETCH_AGAIN);
	return root.children;
}

/** Gives a property that may occur only once, and throws if it occurs more often. */
export function onlyOne({ properties }: Component, name: string): Property | undefined {
	const [first, ...others] = properties.get(name) ?? [];
	if (others.every((other) => JSON.stringify(other) === JSON.stringify(first))) return first;
	throw new InvalidValue(`has more than one ${name}`);
}

export function textOf(property: Property | undefined): string | undefined {
	const text = property?.value.replace(/\\([\\;,n])/gi, (_, sign: string) =>
		/n/i.test(sign) ? ' ' : sign,
	);
	return text?.trim() || undefined;
}

/**
 * Joins folded lines before the text is decoded, because a fold can stand between the bytes of one
 * letter.
 */
function unfolded(bytes: Buffer): string {
	const fold = /(?:\r*\n|\r)[ \t]/g;
	const isWide = bytes.subarray(0, 100).includes(0);
	if (isWide && !/B\0E\0G/i.test(bytes.toString('latin1', 0, 100)))
		throw new InvalidValue('is not a calendar', FETCH_AGAIN);
	if (isWide) return decodeText(bytes).text.replace(fold, '');
	return decodeText(Buffer.from(bytes.toString('latin1').replace(fold, ''), 'latin1')).text;
}

function parametersIn(text: string): Property['parameters'] {
	const pairs = [...text.matchAll(/;([\w-]+)=(?:"([^"]*)"|([^;]*))/g)];
	return Object.fromEntries(
		pairs.map(([, name, quoted, plain]) => [name.toUpperCase(), (quoted ?? plain).trim()]),
	);
}

function damaged(line: string): InvalidValue {
	// Only a line of the calendar's structure is quoted: others can hold a guest's details.
	const where = /^\s*(?:BEGIN|END):/i.test(line)
		? `at ${line.trim().slice(0, 30)}`
		: 'after its end';
	return new InvalidValue(`is damaged or cut short, ${where}`, FETCH_AGAIN);
}
