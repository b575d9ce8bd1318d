import type { IDataObject } from 'n8n-workflow';
import { locksOf } from '../../api/locks';
import { getUser } from '../../api/users';
import type { Moment } from '../../input/timeZone';
import { BoldClient } from '../../transport/client';
import { blockedAmong } from '../people/blocks';
import { nobodyWith } from '../people/doubts';
import { People, userIdsOf } from '../people/people';
import { knownUser, UserIndex } from '../people/userIndex';
import { asContacts } from '../retries';
import { checkAccess } from './check';
import { describeDoor, type KeyHolder, keyHoldersOf } from './keys';
import { readRecords, type Records } from './records';
import { type Access, accessItem, accessOf, type Selection } from './report';
import { readUse } from './usage';

interface Organization extends Records {
	holders: Map<number, KeyHolder>;
	people: People;
}

export async function listAccess(
	bold: BoldClient,
	{
		userId,
		limit,
		unusedDays,
		...selection
	}: Selection & { userId?: number; limit?: number; unusedDays?: number },
): Promise<IDataObject[]> {
	const { deviceId } = selection;
	const holders = userId
		? [await holderOf(bold, userId)]
		: (await readOrganization(bold)).holders.values();
	const all = accessOf(holders, selection, Date.now()).slice(0, limit);
	// An ID with a typing error would look like a door that nobody holds.
	if (deviceId && all.length === 0) await locksOf(bold, { deviceId });
	const useOf = unusedDays ? await readUse(bold, all, unusedDays) : undefined;
	const { people } = await readOrganization(bold);
	const isBlocked = ({ user }: Access): boolean =>
		people.blocked.users.length > 0 && Boolean(people.personWith([knownUser(user)]).blockedAs);
	return all.map((access) => accessItem(access, isBlocked(access), useOf?.(access)));
}

/** `who` is a user's ID, or an address or number. The answer is for the person, with all their users. */
export async function explainAccess(
	bold: BoldClient,
	who: number | string,
	deviceId: number,
	at: Moment,
): Promise<IDataObject> {
	const { people, devices, hasUserList } = await readOrganization(bold);
	const person =
		typeof who === 'number'
			? people.personWith([knownUser((await holderOf(bold, who)).user)])
			: people.personNamedBy(asContacts(who));
	if (!person) throw nobodyWith(String(who), hasUserList);
	const device =
		devices.find(({ id }) => id === deviceId) ?? (await locksOf(bold, { deviceId }))[0];
	const own = await Promise.all(userIdsOf(person).map(async (id) => await holderOf(bold, id)));
	return checkAccess(own, describeDoor(device), at, person);
}

/** Reads Bold's records once for all items of a run. */
async function readOrganization(bold: BoldClient): Promise<Organization> {
	return await bold.once('key holders', async () => {
		const records = await readRecords(bold);
		const holders = keyHoldersOf(records);
		const users = new UserIndex([...holders.values()].map(({ user }) => user));
		return { ...records, holders, people: new People([users], blockedAmong(records.userGroups)) };
	});
}

/** Gives a user's routes. A user whom no list showed is read by ID, since they may be a super user. */
async function holderOf(bold: BoldClient, userId: number): Promise<KeyHolder> {
	const { holders, ...records } = await readOrganization(bold);
	return (
		holders.get(userId) ??
		(await bold.once(`key holder ${userId}`, async () => {
			const alone = {
				...records,
				users: [await getUser(bold, userId)],
				shares: [],
				userGroups: [],
			};
			return [...keyHoldersOf(alone).values()][0];
		}))
	);
}
