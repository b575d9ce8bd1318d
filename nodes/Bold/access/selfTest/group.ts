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
import type { ListRun } from '../../run/wholeList';
import type { BoldClient } from '../../transport/client';
import { Failure, unless } from '../../transport/failure';
import { listAccess } from '../holders/organization';
import { syncMembers } from '../members/sync';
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
	const create = async (bold: BoldClient): Promise<number> => {
		const group = {
			organizationId: need(site.organizationId, 'the organization'),
			name: trial.name,
		};
		const id = await trial.making(['group'], createUserGroup(bold, group));
		trial.made.group.add(id);
		return id;
	};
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
				await syncOne(trial, ids()[0], isIn);
				expectThat((await isMember(bold, ...ids())) === isIn, 'Bold does not show the change');
			},
		);
	}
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

/** Syncs the group with a list of one row, which says that the throwaway user is in or out. */
async function syncOne(trial: Trial, groupId: number, isActive: boolean): Promise<void> {
	const { newClient, email } = trial;
	const run: ListRun = {
		stopsOnFailure: false,
		bold: newClient(),
		client: newClient,
		finisher: newClient,
		noteFailure: () => undefined,
	};
	const row = { number: 1, item: 0, subject: 'the row', details: { email }, isActive };
	const { items } = await syncMembers(run, [row], {
		dryRun: false,
		updateDetails: false,
		userKind: 'managed',
		groupId: async () => groupId,
	});
	for (const { outcome } of items) {
		if (outcome instanceof Failure && outcome.facts.unconfirmed) trial.perhapsMade.add('user');
		if (outcome instanceof Failure) throw outcome;
		if (outcome.created) trial.made.user.add(Number(outcome.userId));
	}
}
