import type { IDataObject } from 'n8n-workflow';
import { getOrganization, signedInOrganization } from '../../api/accounts';
import { type Device, deviceList, isLock } from '../../api/devices';
import { eventList, eventOf } from '../../api/events';
import { organizationOfLocks } from '../../api/locks';
import { PAGE_SIZE, readAll, readPage } from '../../api/paging';
import { userList } from '../../api/users';
import { DEVICES_PER_REQUEST } from '../../events/history';
import { DAY_MS } from '../../input/timeOfDay';
import type { BoldClient } from '../../transport/client';
import { unless } from '../../transport/failure';
import { objectOf } from '../../transport/json';
import { expectThat, need, type Trial } from './trial';

/** What the self-test reads of the organization, and works on. */
export interface Site {
	organizationId?: number;
	subscription?: IDataObject;
	/** The locks, with those that have a Bold Connect first, since a web key needs one. */
	locks: Device[];
	oldestEventDays?: number;
}

const MOST_EVENT_PAGES = 30;

export async function readSite(trial: Trial): Promise<Site> {
	const organization = await trial.step(
		['group', 'bookings', 'revoking', 'review'],
		'Get organization',
		'GET /v1/organization',
		async (bold) =>
			(await signedInOrganization(bold)) ??
			(await getOrganization(bold, await organizationOfLocks(bold, {}))),
	);
	const organizationId = organization?.id;
	const locks =
		(await trial.step(
			['bookings', 'revoking', 'review'],
			'List locks',
			'GET /v2/devices',
			async (bold) => {
				const all = (
					await readAll(
						bold,
						deviceList({ organizationId: need(organizationId, 'the organization') }),
					)
				).filter(isLock);
				expectThat(need(all[0], 'a lock').timeZone, 'Bold shows a lock without its time zone');
				return all.sort((a, b) => Number(!a.gatewayId) - Number(!b.gatewayId));
			},
		)) ?? [];
	trial.lockNames = locks.flatMap(({ name }) => name ?? []);
	const oldestEventDays = await trial.step(
		['review'],
		'List events',
		'GET /v2/events',
		async (bold) => {
			need(locks[0], 'a lock');
			return await daysSinceOldestEvent(bold, locks.slice(0, DEVICES_PER_REQUEST));
		},
	);

	await trial.ask('eventHistory', async () => {
		const days = oldestEventDays ?? 0;
		// A shorter history may as well be that of a new lock.
		return days > 7 ? 'more than a week' : days >= 6 && 'a week';
	});
	await trial.ask('eventsWithoutDevice', async (bold) =>
		(await readPage(bold, eventList({}), 0, 1).catch(unless(400))) ? 'all devices' : '400',
	);
	await trial.ask('userList', async (bold) => {
		const list = userList({ organizationId: need(organizationId, 'the organization') });
		return (await readPage(bold, list, 0, 1).catch(unless(404, 405))) ? 'works' : '404';
	});
	const flags = Object.entries(objectOf(organization?.raw.permissions)).filter(
		([, flag]) => typeof flag === 'boolean',
	);
	return {
		organizationId,
		subscription: flags.length > 0 ? Object.fromEntries(flags) : undefined,
		locks,
		oldestEventDays,
	};
}

/**
 * Bold's order of events is unknown, so the oldest can be at either end of the list. The far end is
 * found by doubling the offset, then halving it.
 */
async function daysSinceOldestEvent(
	bold: BoldClient,
	locks: Device[],
): Promise<number | undefined> {
	const from = new Date(Date.now() - 3650 * DAY_MS).toISOString();
	const list = eventList({ from, deviceIds: locks.map(({ id }) => id) });
	let [oldest, offset, full, empty] = [Infinity, 0, 0, Infinity];
	for (let pages = 0; pages < MOST_EVENT_PAGES && empty - full > PAGE_SIZE; pages++) {
		const page = await readPage(bold, list, offset, PAGE_SIZE);
		oldest = Math.min(oldest, ...page.map((raw) => eventOf(raw).at ?? Infinity));
		if (page.length === 0) empty = offset;
		else if (page.length < PAGE_SIZE) break;
		else full = offset;
		offset = empty === Infinity ? 2 * offset + PAGE_SIZE : Math.floor((full + empty) / 2);
	}
	return oldest === Infinity ? undefined : Math.max(0, Math.floor((Date.now() - oldest) / DAY_MS));
}
