import { shareIsGone } from '../../access/facts';
import { assertNotBlocked } from '../../access/people/blocks';
import { revokeShareById } from '../../access/revoke/share';
import { aboutRecord } from '../../access/subjects';
import { createWebKey, deleteShare, findShare, getShare, SHARES } from '../../api/shares';
import { notice } from '../../form/field';
import { shareId } from '../../form/locators';
import { operation, type Resource } from '../../form/operation';
import { create } from './create';
import { get, getAll } from './get';
import { update } from './update';

const NO_SUCH_SHARE =
	'Bold has no share with this ID, so nothing was revoked. If it was not revoked before, check the ID and the credential, or look the person up with Access › Get Many.';

const revoke = operation({
	name: 'Revoke',
	value: 'revoke',
	action: 'Revoke share',
	description: 'Take a share away, and check that it is gone',
	endpoints: [SHARES.get, SHARES.delete, SHARES.update],
	fields: { shareId },
	claim: ({ shareId }) => aboutRecord('share', shareId),
	async perform(bold, { shareId }) {
		const outcome = await revokeShareById(bold, shareId);
		return { shareId, outcome, note: outcome === 'notFound' ? NO_SUCH_SHARE : null };
	},
});

const remove = operation({
	name: 'Delete',
	value: 'delete',
	action: 'Delete share',
	description:
		'Send only the deletion of a share, where Revoke also checks that the access is gone',
	endpoints: [SHARES.delete],
	fields: {
		help: notice({
			displayName:
				"To be sure that the door stays shut, use the operation 'Revoke'. It checks the result, and ends the share if Bold does not delete it.",
			name: 'revokeNotice',
			type: 'notice',
			default: '',
		}),
		shareId,
	},
	claim: ({ shareId }) => aboutRecord('share', shareId),
	async perform(bold, { shareId }) {
		// The share is read first, so that no retry of an earlier call makes it again.
		bold.facts.decide(shareIsGone(shareId, await findShare(bold, shareId)));
		await deleteShare(bold, shareId);
		return { deleted: true };
	},
});

const webKey = operation({
	name: 'Create Web Key',
	value: 'createWebKey',
	action: 'Create web key for share',
	description: "Make a link that opens a share's door without an app or a login",
	endpoints: [SHARES.createWebKey],
	fields: {
		warning: notice({
			displayName:
				"Anyone who has the link can open the door, and n8n keeps it in this execution's data. The share must be for one user and have an end. The link works through a Bold Connect, so the lock needs one.",
			name: 'webKeyNotice',
			type: 'notice',
			default: '',
		}),
		shareId,
	},
	claim: ({ shareId }) => aboutRecord('share', shareId),
	async perform(bold, { shareId }) {
		const { terms, organizationId } = await getShare(bold, shareId);
		if (terms.receiver.userId) await assertNotBlocked(bold, terms.receiver.userId, organizationId);
		return { shareId, url: await createWebKey(bold, shareId) };
	},
});

export const share: Resource = {
	name: 'Share',
	value: 'share',
	description: 'Who may open which door, and when',
	operations: [create, get, getAll, update, revoke, remove, webKey],
};
