import { createWebKey, deleteShare, SHARES } from '../../api/shares';
import { notice } from '../../form/field';
import { shareId } from '../../form/locators';
import { operation, type Resource } from '../../form/operation';
import { create } from './create';
import { get, getAll } from './get';
import { update } from './update';

const remove = operation({
	name: 'Delete',
	value: 'delete',
	action: 'Delete a share',
	description: 'Take access to a door away',
	endpoints: [SHARES.delete],
	fields: { shareId },
	async perform(bold, { shareId }) {
		await deleteShare(bold, shareId);
		return { deleted: true };
	},
});

const webKey = operation({
	name: 'Create Web Key',
	value: 'createWebKey',
	action: 'Create a web key',
	description: "Make a link that opens a share's door without an app or a login",
	endpoints: [SHARES.createWebKey],
	fields: {
		warning: notice({
			displayName:
				"Anyone who has the link can open the door, and n8n keeps it in this execution's data. The share must be for one user and have an end.",
			name: 'webKeyNotice',
			type: 'notice',
			default: '',
		}),
		shareId,
	},
	perform: async (bold, { shareId }) => ({ shareId, url: await createWebKey(bold, shareId) }),
});

export const share: Resource = {
	name: 'Share',
	value: 'share',
	description: 'Who may open which door, and when',
	operations: [create, get, getAll, update, remove, webKey],
};
