import { getShare } from '../../api/shares';
import { fingerprint } from '../../api/terms';
import {
	addMember,
	addMembers,
	createUserGroup,
	getMembers,
	MEMBERS_PER_REQUEST,
} from '../../api/userGroups';
import { WEEKDAYS } from '../../input/calendarDay';
import { ValueList } from '../../input/status/valueList';
import type { ListRun } from '../../run/listRun';
import type { BoldClient } from '../../transport/client';
import { Failure, unless } from '../../transport/failure';
import { ManagedGroup } from '../groups/managed';
import { listAccess } from '../holders/organization';
import { syncPerson } from '../members/onePerson';
import { PersonRow } from '../members/rows/read';
import { setGroups } from '../members/setGroups';
import { syncMembers } from '../members/sync';
import type { Details } from '../people/details';
import { readLiveShares } from '../shares/liveShares';
import type { Site } from './organization';
import { makeShare } from './shares';
import { expectThat, need, type Trial } from './trial';
import { A_USER } from './user';

export const A_GROUP = 'the throwaway group';

const SCHEDULE = WEEKDAYS.map((dayOfWeek) => ({
	dayOfWeek,
	period: { startTime: '03:00:00', endTime: '04:00:00' },
	recurrence: 'Weekly',
}));

export async function isMember(
	bold: BoldClient,
	groupId: number,
	userId: number,
): Promise<boolean> {
	return (await getMembers(bold, groupId)).members.some(({ id }) => id === userId);
}

/** Runs the jobs on groups, and gives the ID of a group that has a share and the throwaway user in it. */
export async function tryGroup(
	trial: Trial,
	site: Site,
	userId?: number,
): Promise<number | undefined> {
	const create = async (bold: BoldClient): Promise<number> => await makeGroup(trial, bold, site);
	const groupId = await trial.step(
		['group', 'revoking', 'review'],
		'Create group',
		'POST /v1/user-groups',
		create,
	);
	const ids = (): [number, number] => [need(groupId, A_GROUP), need(userId, A_USER)];

	for (const isIn of [true, false]) {
		await trial.step(
			['group'],
			isIn ? 'Join group' : 'Leave group',
			'User Group › Sync Members',
			async (bold) => {
				await syncOne(trial, [{ userGroupId: ids()[0] }], { isActive: isIn });
				expectThat((await isMember(bold, ...ids())) === isIn, 'Bold does not show the change');
			},
		);
	}
	// A Sync reads the shares to say what a leaver or a blocked person still has.
	await trial.step(['group'], 'List shares', 'GET /v2/shares', async (bold) => {
		const { failure } = await readLiveShares(bold);
		if (failure) throw failure;
	});
	await tryMoves(trial, site, groupId, userId);
	await trial.step(
		['group', 'revoking', 'review'],
		'Add user',
		'User Group › Add User',
		async (bold) => {
			await addMember(bold, ...ids());
			expectThat(await isMember(bold, ...ids()), 'Bold does not show the new member');
		},
	);
	await trial.ask('bulk', async (bold) => {
		const join = async (times: number): Promise<true> => {
			await addMembers(bold, ids()[0], Array<number>(times).fill(ids()[1]));
			return true;
		};
		// First with two, since Bold may refuse the repeated user and not the length.
		await join(2);
		return (await join(MEMBERS_PER_REQUEST + 1).catch(unless(400))) ? 'any length' : '400 past 100';
	});
	const shareId = await trial.step(
		['group', 'review'],
		'Share with group',
		'Share › Create',
		async (bold) => {
			const receiver = { userGroupId: need(groupId, A_GROUP) };
			const { shareId, terms } = await makeShare(trial, bold, site, 6, {
				receiver,
				schedule: SCHEDULE,
			});
			expectThat(
				fingerprint((await getShare(bold, shareId)).terms) === fingerprint(terms),
				'Bold shows the share with other hours or permissions than it was given',
			);
			return shareId;
		},
	);
	await trial.step(['review'], 'List access', 'Access › Get Many', async (bold) => {
		const wanted = need(shareId, 'a share for a group');
		const rights = await listAccess(bold, { userId: ids()[1] });
		expectThat(
			rights.some(({ shareIds }) => (shareIds as number[]).includes(wanted)),
			"Bold's records do not lead from the user to the group's share",
		);
	});
	return groupId;
}

export async function makeGroup(
	trial: Trial,
	bold: BoldClient,
	site: Site,
	name = trial.name,
): Promise<number> {
	const group = {
		organizationId: need(site.organizationId, 'the organization'),
		name,
		description: trial.name,
	};
	const id = await trial.making(['group'], createUserGroup(bold, group));
	trial.made.group.add(id);
	return id;
}

/** Moves the throwaway user between two groups, by a list and by each single call, and then out of both. */
async function tryMoves(
	trial: Trial,
	site: Site,
	firstId?: number,
	userId?: number,
): Promise<void> {
	const secondId = await trial.step(
		['group'],
		'Create second group',
		'POST /v1/user-groups',
		async (bold) => await makeGroup(trial, bold, site),
	);
	const table = (): ManagedGroup[] =>
		[firstId, secondId].map((id, index) => ({
			userGroupId: need(id, A_GROUP),
			values: new ValueList([`${index}`]),
		}));
	const expectOnlyIn = async (bold: BoldClient, value: string): Promise<void> => {
		for (const { userGroupId, values } of table())
			expectThat(
				(await isMember(bold, userGroupId, need(userId, A_USER))) === values?.has(value),
				'Bold does not show the move',
			);
	};
	await trial.step(['group'], 'Move by list', 'User Group › Sync Many Groups', async (bold) => {
		need(userId, A_USER);
		for (const groupCell of ['0', '1'])
			await syncOne(trial, table(), { isActive: true, groupCell });
		await expectOnlyIn(bold, '1');
	});
	await trial.step(['group'], 'Move one user', 'User › Set Groups', async (bold) => {
		for (const value of ['0', 'none']) {
			await setGroups(trial.newClient(), {
				userId: need(userId, A_USER),
				groups: table(),
				value,
				valuesWithoutGroup: new ValueList(['none']),
			});
			await expectOnlyIn(bold, value);
		}
	});
	await trial.step(['group'], 'Move by external ID', 'User › Create or Update', async (bold) => {
		const id = need(userId, A_USER);
		const { email, name: externalId } = trial;
		// Once the user is a member, the external ID alone must find them.
		for (const [value, details] of [
			['0', { externalId, email }],
			['1', { externalId }],
			['out', { externalId }],
		] as const) {
			const row = rowOf(details, { isActive: value !== 'out', groupCell: value });
			const wanted = {
				row,
				groups: table(),
				userKind: 'managed',
			} as const;
			const result = await trial.making(['user'], syncPerson(trial.newClient(), wanted));
			if (result.created) trial.made.user.add(Number(result.userId));
			expectThat(result.userId === id, 'Bold does not lead from the external ID to its user');
			await expectOnlyIn(bold, value);
		}
	});
}

type Says = Pick<PersonRow, 'isActive' | 'groupCell'>;

export function rowOf(details: Details, says: Says): PersonRow {
	return { number: 1, item: 0, label: 'the row', details, ...says };
}

/** Syncs the groups with a list of one row, which is the throwaway user's. */
async function syncOne(trial: Trial, groups: ManagedGroup[], says: Says): Promise<void> {
	const { newClient, email } = trial;
	const run: ListRun = {
		stopsOnFailure: false,
		bold: newClient(),
		client: newClient,
		finisher: newClient,
		noteFailure: () => undefined,
	};
	const { items } = await syncMembers(run, [rowOf({ email }, says)], {
		dryRun: false,
		updateDetails: false,
		userKind: 'managed',
		findGroups: async () => groups,
		groupColumn: groups.length > 1 ? 'Group' : undefined,
	});
	for (const { outcome } of items) {
		if (outcome instanceof Failure && outcome.info.unconfirmed) trial.perhapsMade.add('user');
		if (outcome instanceof Failure) throw outcome;
		if (outcome.created) trial.made.user.add(Number(outcome.userId));
	}
}
