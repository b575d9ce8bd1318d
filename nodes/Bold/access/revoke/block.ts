import { organizationOr } from '../../api/accounts';
import type { Named } from '../../api/record';
import type { Share } from '../../api/shares';
import { addMember, createUserGroup } from '../../api/userGroups';
import type { BoldClient } from '../../transport/client';
import { Failure } from '../../transport/failure';
import { BLOCK_GROUP, readBlockGroups } from '../people/blocks';
import { SOME_BLOCK } from '../subjects';

const DESCRIPTION =
	'n8n keeps the members of this group out of every group that it manages. Give it no door.';

/**
 * Puts a user in the group of blocked people, which it makes if it is missing, and gives that group.
 * `groupShares` are the live shares of all groups.
 */
export async function blockUser(
	bold: BoldClient,
	userId: number,
	where: { organizationId?: number; blockGroupId?: number },
	groupShares: Share[],
): Promise<Named[]> {
	const organizationId = await organizationOr(bold, where.organizationId);
	const groups = await bold.once(
		`block groups ${organizationId}`,
		async () => await readBlockGroups(bold, organizationId),
	);
	const open = groupShares.find(({ terms }) =>
		groups.some(({ id }) => id === terms.receiver.userGroupId),
	);
	if (open) {
		throw new Failure(
			`The group "${BLOCK_GROUP}" has a share (${open.id}), so a block would give a door, and nothing was changed`,
			{
				code: 'BlockHasShare',
				advice: 'End that share with Share › Revoke, and run this again.',
			},
		);
	}
	const create = async (): Promise<number> => {
		// An earlier block, in another execution, may be making the group right now.
		await bold.waitForEarlier([SOME_BLOCK]);
		const [made] = await readBlockGroups(bold, organizationId);
		return (
			made?.id ??
			(await createUserGroup(bold, { organizationId, name: BLOCK_GROUP, description: DESCRIPTION }))
		);
	};
	const id = where.blockGroupId ?? groups[0]?.id ?? (await create());
	await addMember(bold, id, userId);
	return [{ id, name: BLOCK_GROUP }];
}
