import { BoldClient } from '../../../transport/client';
import { asFailure, attempt, Failure } from '../../../transport/failure';
import { DoorClock } from '../../lookups/doorClock';
import {
	assertConnected,
	type Door,
	doorKey,
	doorOf,
	type Stay,
	type StayInput,
	stayOf,
} from '../stay';
import type { Entry, Fields } from './entry';

/** An entry by the clock at its door. A withdrawn one can lack its stay. */
export interface Listed extends Entry {
	stay?: Stay;
}

/** What was read of one entry's door. */
interface Place {
	input: Omit<StayInput, 'start' | 'end'>;
	clock: DoorClock;
	/** Why it cannot have the kind of key that is asked for. */
	noKey?: Failure;
}

/** Reads what the entries need of their doors, and writes nothing. */
export async function atTheirDoors(
	bold: BoldClient,
	entries: Entry[],
): Promise<{ listed: Listed[]; clocks: Map<string, DoorClock> }> {
	const clocks = new Map<string, DoorClock>();
	const placeOf = async (fields: Fields): Promise<Place> => {
		const input = await fields.withDoor(bold);
		const door = doorOf(input);
		const clock = await DoorClock.at(bold, door, fields.timeZone);
		clocks.set(doorKey(door), clock);
		const noKey = input.key === 'webKey' ? await attempt(assertConnected(bold, door)) : undefined;
		return { input, clock, noKey: noKey ?? undefined };
	};
	// The entries of a file share their fields.
	const distinct = [
		...new Set(entries.flatMap(({ fields, refusal }) => (refusal ? [] : (fields ?? [])))),
	];
	const places = new Map(
		await Promise.all(
			distinct.map(async (fields) => [fields, await attempt(placeOf(fields))] as const),
		),
	);
	const listed = entries.map((entry) => {
		const place = entry.fields && places.get(entry.fields);
		return place && !entry.refusal ? resolved(entry, place) : entry;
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

function resolved(entry: Entry, place: Place | Failure): Listed {
	const { start, end, title, fingerprint, repeats, withdrawal } = entry;
	const refused = (refusal: Failure): Listed => (withdrawal ? entry : { ...entry, refusal });
	if (place instanceof Failure) return refused(place);
	if (end === undefined) return entry;
	try {
		const stay = { ...stayOf({ ...place.input, start, end }, place.clock), fingerprint, repeats };
		if (place.noKey && !stay.isOver) return refused(place.noKey);
		return { ...entry, stay: fingerprint ? { ...stay, title } : stay };
	} catch (error) {
		return refused(asFailure(error));
	}
}
