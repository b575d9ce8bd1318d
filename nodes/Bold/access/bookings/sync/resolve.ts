import { BoldClient } from '../../../transport/client';
import { asFailure, attempt, Failure } from '../../../transport/failure';
import { DoorClock } from '../../lookups/doorClock';
import { assertConnected, type Door, doorKey, pickDoor, type StayInput, stayOf } from '../stay';
import { type Entry, type Fields, hasNoNights } from './entry';

/** What was read of one entry's door. */
interface Place {
	input: Omit<StayInput, 'start' | 'end'>;
	clock: DoorClock;
	/** Why this door cannot have the kind of key that is asked for. */
	noKey?: Failure;
}

/** Reads what the entries need of their doors, and writes nothing. */
export async function atTheirDoors(
	bold: BoldClient,
	entries: Entry[],
): Promise<{ listed: Entry[]; clocks: Map<string, DoorClock> }> {
	const clocks = new Map<string, DoorClock>();
	const placeOf = async (fields: Fields): Promise<Place> => {
		const input = await fields.withDoor(bold);
		const door = pickDoor(input);
		const clock = await DoorClock.at(bold, door, fields.timeZone);
		clocks.set(doorKey(door), clock);
		const noKey = input.key === 'webKey' ? await attempt(assertConnected(bold, door)) : undefined;
		return { input, clock, noKey: noKey ?? undefined };
	};
	// The entries of a file share their fields.
	const distinct = [...new Set(entries.filter(needsDoor).flatMap(({ fields }) => fields ?? []))];
	const places = new Map(
		await Promise.all(
			distinct.map(async (fields) => [fields, await attempt(placeOf(fields))] as const),
		),
	);
	const listed = entries.map((entry, at) => {
		const door = entry.fields && places.get(entry.fields);
		return { ...(door && needsDoor(entry) ? resolved(entry, door) : entry), place: at };
	});
	return { listed, clocks };
}

/** Adds the clocks of doors that only bookings at Bold have. */
export async function addClocks(
	bold: BoldClient,
	clocks: Map<string, DoorClock>,
	doors: Door[],
): Promise<void> {
	const missing = new Map(doors.map((door) => [doorKey(door), door]));
	await Promise.all(
		[...missing].map(async ([key, door]) => {
			if (!clocks.has(key)) clocks.set(key, await DoorClock.at(bold, door));
		}),
	);
}

function needsDoor(entry: Entry): boolean {
	return !entry.refusal || hasNoNights(entry);
}

function resolved(entry: Entry, place: Place | Failure): Entry {
	const { end, title, fingerprint, maker, repeats, until, withdrawal } = entry;
	const refused = (refusal: Failure): Entry => (withdrawal ? entry : { ...entry, refusal });
	if (place instanceof Failure) return refused(place);
	if (end === undefined) return entry;
	const { input, clock, noKey } = place;
	try {
		const isAfterItsSeries =
			until !== undefined && String(entry.period?.start) > clock.wallTimeOf(until).slice(0, 10);
		if (isAfterItsSeries) return { ...entry, isPast: true };
		const endsDayBefore = entry.period && entry.fields?.allDayMeans === 'days';
		const stay = {
			...stayOf(
				{ ...input, start: entry.refusal ? undefined : entry.start, end, endsDayBefore },
				clock,
			),
			repeats,
			title: fingerprint && title,
			memo: { ...(fingerprint && { entry: fingerprint }), maker },
		};
		return noKey && !stay.isOver ? refused(noKey) : { ...entry, stay };
	} catch (error) {
		return refused(asFailure(error));
	}
}
