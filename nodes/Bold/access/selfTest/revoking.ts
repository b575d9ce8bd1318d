import { findShare } from '../../api/shares';
import type { BoldClient } from '../../transport/client';
import { BLOCK_GROUP } from '../people/blocks';
import { syncPerson } from '../members/onePerson';
import { revokePerson } from '../revoke/person';
import { hasEnded, revokeShareById } from '../revoke/share';
import { A_GROUP, isMember, makeGroup, rowOf } from './group';
import type { Site } from './organization';
import { makeShare } from './shares';
import { expectThat, need, type Trial } from './trial';
import { A_USER } from './user';

/** Takes one share away, and then all access of the throwaway user, who is in the group by now. */
export async function tryRevoking(
	trial: Trial,
	site: Site,
	userId?: number,
	groupId?: number,
): Promise<void> {
	const share = async (bold: BoldClient, minute: number): Promise<number> =>
		(await makeShare(trial, bold, site, minute, { receiver: { userId: need(userId, A_USER) } }))
			.shareId;
	const expectGone = async (bold: BoldClient, shareId: number): Promise<void> => {
		const left = await findShare(bold, shareId);
		expectThat(!left || hasEnded(left), 'Bold still shows the share');
	};

	await trial.step(['revoking'], 'Revoke share', 'Share › Revoke', async (bold) => {
		const shareId = await share(bold, 7);
		expectThat(
			(await revokeShareById(bold, shareId)) !== 'notFound',
			'Bold does not show the share',
		);
		await expectGone(bold, shareId);
	});
	await trial.step(['revoking'], 'Revoke access', 'User › Revoke Access', async (bold) => {
		const [user, group] = [need(userId, A_USER), need(groupId, A_GROUP)];
		const shareId = await share(bold, 8);
		await revokePerson(trial.newClient(), { email: trial.email }, {});
		await expectGone(bold, shareId);
		expectThat(!(await isMember(bold, group, user)), 'Bold still shows the user in the group');
	});
	await trial.step(['revoking'], 'Block', 'User › Revoke Access', async (bold) => {
		const [user, userGroupId] = [need(userId, A_USER), need(groupId, A_GROUP)];
		// Two groups of this name both count, so the organization's own is left alone.
		const blockGroupId = await makeGroup(trial, bold, site, BLOCK_GROUP);
		await revokePerson(trial.newClient(), user, { block: true, blockGroupId });
		const row = rowOf({ externalId: trial.name }, { isActive: true, groupCell: trial.name });
		const { outcome } = await syncPerson(trial.newClient(), {
			row,
			groups: [{ userGroupId }],
			userKind: 'managed',
		});
		expectThat(outcome === 'inactive', 'Bold does not show the user among those who are blocked');
	});
}
