import { indexBy } from '../lists';
import { DAY_MS } from '../timeOfDay';
import { NAME_THE_ZONE, parseTimeZone, toInstant, wallTimeAt, zoneNamed } from '../timeZone';
import { ifReadable, InvalidValue } from '../value';
import { type Component, onlyOne, textOf } from './components';
import { daysOf, type Effort } from './repeats';
import { readRule } from './rule';
import { dayNumberOf, readTime } from './times';

/** Gives the instant at which a zone's clock shows a time. */
export type Zone = (wall: number) => number;

export const UTC: Zone = (wall) => wall;

export function ianaZone(name: string): Zone {
	return (wall) => Date.parse(toInstant(wallTimeAt(wall), name));
}

/** A change of the clocks: from this time on the wall, this is the offset from UTC. */
interface Change {
	from: number;
	offset: number;
	offsetBefore: number;
}

/** A zone's rules are worked out for these years. */
const [FIRST_DAY, LAST_DAY] = [1990, 2090].map((year) => Date.UTC(year, 0) / DAY_MS);

/** The zones that one calendar's times can name. */
export class Zones {
	private readonly known = new Map<string, Zone | InvalidValue>();
	private readonly defined: Map<string, Component[]>;

	constructor(
		calendar: Component,
		private readonly effort: Effort,
	) {
		this.defined = indexBy(calendar.children, ({ name, properties }) => [
			name === 'VTIMEZONE' ? textOf(properties.get('TZID')?.[0])?.toLowerCase() : undefined,
		]);
	}

	named(id: string): Zone | InvalidValue {
		const zone = this.known.get(id) ?? this.find(id);
		this.known.set(id, zone);
		return zone;
	}

	/** IANA's own data go before the file's copy of them, which is often out of date. */
	private find(id: string): Zone | InvalidValue {
		const iana = [id, /[A-Z][a-z]+\/[\w+/-]+$/.exec(id.slice(-100))?.[0]]
			.map((name) => ifReadable(parseTimeZone, name))
			.find(Boolean);
		const [definition] = this.defined.get(id.toLowerCase()) ?? [];
		const own = iana ? undefined : definition && ifReadable(() => this.zoneFrom(definition), id);
		const name = iana ?? zoneNamed(id);
		return (
			own ??
			(name
				? ianaZone(name)
				: new InvalidValue(
						`names a time zone that the node does not know: "${id.slice(0, 60)}"`,
						NAME_THE_ZONE,
					))
		);
	}

	private zoneFrom({ children }: Component): Zone | undefined {
		const changes = children
			.flatMap((part) => this.changesIn(part))
			.sort((a, b) => a.from - b.from);
		if (changes.length === 0) return undefined;
		return (wall) =>
			wall - (changes.findLast(({ from }) => from <= wall)?.offset ?? changes[0].offsetBefore);
	}

	private changesIn(part: Component): Change[] {
		const valueOf = (name: string): string => onlyOne(part, name)?.value ?? '';
		const [offsetBefore, offset] = ['TZOFFSETFROM', 'TZOFFSETTO'].map(valueOf).map(readOffset);
		const first = readTime(valueOf('DTSTART'), 'DTSTART').wall;
		const dates = part.properties.get('RDATE')?.flatMap(({ value }) => value.split(',')) ?? [];
		this.effort.spend(dates.length * 100);
		const onsets = [first, ...dates.map((date) => readTime(date, 'RDATE').wall)];
		const rule = valueOf('RRULE') && readRule(valueOf('RRULE'), first);
		if (rule && rule.frequency !== 'YEARLY') throw new InvalidValue('changes too often');
		for (const day of rule ? daysOf(rule, dayNumberOf(first), FIRST_DAY, this.effort) : []) {
			const onset = first + (day - dayNumberOf(first)) * DAY_MS;
			if (day > LAST_DAY || onset - offsetBefore > ((rule && rule.until?.wall) || Infinity)) break;
			onsets.push(onset);
		}
		// A time that the change skips, or shows twice, goes by the offset before it.
		const gap = Math.max(0, offset - offsetBefore);
		return onsets.map((onset) => ({ from: onset + gap, offset, offsetBefore }));
	}
}

function readOffset(text: string): number {
	const [, sign, hours, minutes, seconds = 0] =
		/^([+-])([01]\d)([0-5]\d)([0-5]\d)?$/.exec(text) ?? [];
	if (!sign) throw new InvalidValue('has no offset');
	return (
		((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * (sign === '-' ? -1000 : 1000)
	);
}
