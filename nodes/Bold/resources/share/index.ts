import { objectOf, textIn } from '../../transport/reply';
import { notice } from '../shared/field';
import { shareId } from '../shared/locators';
import { confirmed, request, type Resource } from '../shared/operation';
import { create } from './create';
import { get, getAll } from './get';
import { update } from './update';

const remove = request({
	name: 'Delete',
	value: 'delete',
	action: 'Delete a share',
	description: 'Take access to a door away',
	endpoint: { method: 'DELETE', path: '/v2/shares/{shareId}', grade: 'assumed' },
	fields: { shareId },
	output: (reply) => confirmed(reply, { deleted: true }),
});

const createWebKey = request({
	name: 'Create Web Key',
	value: 'createWebKey',
	action: 'Create a web key',
	description: "Make a link that opens a share's door without an app or a login",
	endpoint: {
		method: 'POST',
		path: '/v2/shares/{shareId}/web-key',
		grade: 'reference',
		advice: {
			400: 'A web key needs a share for one user (not a group), with an end, that has no key yet.',
		},
	},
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
	output(reply, { shareId }) {
		const url = textIn(objectOf(reply.body).url ?? reply.body)?.trim() ?? '';
		return { shareId, url: /^https?:\/\/\S+$/.test(url) ? url : reply.lacks('a link') };
	},
});

export const share: Resource = {
	name: 'Share',
	value: 'share',
	description: 'Who may open which door, and when',
	operations: [create, get, getAll, update, remove, createWebKey],
};
