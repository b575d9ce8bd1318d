import { type DoorEvent, eventList } from '../../api/events';
import { readAll } from '../../api/paging';
import { BOLD_TYPES, classify } from '../../events/event';
import { DEVICES_PER_REQUEST } from '../../events/history';
import { chunksOf, indexBy } from '../../input/lists';
import { DAY_MS } from '../../input/timeOfDay';
import { BoldClient } from '../../transport/client';
import { attempt, Failure } from '../../transport/failure';
import { inParallel } from '../../transport/gate';
import { clockAt } from './hours';
import type { Access, Use } from './report';

/** What a door's events say, with the latest entry of each person that they name. */
interface Log {
	latest: Map<string, DoorEvent>;
	/** Why nobody can be called unused here. */
	gap?: string;
	namesOnlyAccounts?: boolean;
}

/** A PIN or a button is nobody's key. */
const WITHOUT_A_KEY = ['Pin', 'Button'];

/** Reads the doors' events of the last days, and gives each person's use of a door. */
export async function readUse(
	bold: BoldClient,
	all: Access[],
	days: number,
): Promise<(access: Access) => Use> {
	const since = Date.now() - days * DAY_MS;
	const logs = new Map<number, Log>();
	const read = async (deviceIds: number[]): Promise<void> => {
		const query = { from: new Date(since).toISOString(), deviceIds, types: BOLD_TYPES.activated };
		const events = await attempt(readAll(bold, eventList(query)));
		if (events instanceof Failure && events.info.halted) throw events;
		// One device that the account does not administer fails the whole request.
		if (events instanceof Failure && events.info.status === 403 && deviceIds.length > 1)
			return void (await Promise.all(deviceIds.map(async (id) => await read([id]))));
		const byDoor =
			events instanceof Failure ? undefined : indexBy(events, ({ deviceId }) => [deviceId]);
		for (const id of deviceIds)
			logs.set(
				id,
				byDoor
					? logOf(byDoor.get(id) ?? [])
					: { latest: new Map(), gap: "Bold did not give this door's events" },
			);
	};
	await Promise.all(
		chunksOf([...new Set(all.map(({ door }) => door.id))], DEVICES_PER_REQUEST).map(read),
	);
	await inParallel([...logs], bold.width, async ([id, log]) => {
		if (!log.gap && !(await reachesBack(bold, id, since)))
			log.gap =
				'Bold shows no event of this door from before the period, so it may keep only the latest';
	});
	return (access) => useOf(access, logs.get(access.door.id) ?? logOf([]), since);
}

/**
 * Whether Bold has an event from before the period. Only that shows that it keeps events long
 * enough to have them all.
 */
async function reachesBack(bold: BoldClient, deviceId: number, since: number): Promise<boolean> {
	const from = new Date(since - 365 * DAY_MS).toISOString();
	const keep = (event: DoorEvent): boolean =>
		event.deviceId === deviceId && (event.at ?? Infinity) <= since;
	const older = await attempt(
		readAll(bold, eventList({ from, deviceIds: [deviceId] }), { limit: 1, keep }),
	);
	if (older instanceof Failure && older.info.halted) throw older;
	return Array.isArray(older) && older.length > 0;
}

function logOf(events: DoorEvent[]): Log {
	const entries = events
		.filter((event) => event.type === BOLD_TYPES.activated[0] && classify(event) !== 'accessDenied')
		.sort((a, b) => (a.at ?? 0) - (b.at ?? 0));
	const log: Log = { latest: new Map() };
	for (const event of entries) {
		const { userId, accountId, method = '' } = event;
		if (userId) log.latest.set(`user ${userId}`, event);
		if (accountId) log.latest.set(`account ${accountId}`, event);
		log.namesOnlyAccounts ||= Boolean(accountId && !userId);
		if (!userId && !accountId && !WITHOUT_A_KEY.includes(method))
			log.gap = "some of this door's events name nobody";
	}
	return log.latest.size > 0 ? log : { ...log, gap: 'this door has no event that names a person' };
}

function useOf({ user, door, routes }: Access, log: Log, since: number): Use {
	const own = [`user ${user.id}`, `account ${user.account?.id}`].flatMap(
		(key) => log.latest.get(key) ?? [],
	);
	if (own.length > 0) return { lastUsed: own.sort((a, b) => (b.at ?? 0) - (a.at ?? 0))[0].time };
	const hidesAccount = log.namesOnlyAccounts && !user.account?.id && user.accepted !== false;
	const gap =
		(door.hasLog === false ? "this door's event log is off" : log.gap) ??
		(hidesAccount
			? "this door's events name accounts, and Bold shows none for this user"
			: undefined);
	if (gap) return { note: `The last use is not known: ${gap}.` };
	// Only a key that was valid for the whole period can be called unused.
	const then = clockAt(door, since);
	return { isUnused: routes.some(({ share }) => !share?.start || then.knowsPast(share.start)) };
}
