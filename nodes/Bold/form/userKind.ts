import { oneOf } from '../input/simple';
import { required } from './field';

export const userKind = required(
	{
		displayName: 'Create Missing People As',
		name: 'userKind',
		type: 'options',
		noDataExpression: true,
		options: [
			{
				name: 'Managed Users',
				value: 'managed',
				description: 'They open doors with your own app, and Bold sends them nothing',
			},
			{
				name: 'Invited Users',
				value: 'invited',
				description: 'Bold invites them to its app: by email, or else by text message',
			},
		],
		default: 'managed',
	},
	oneOf(['managed', 'invited']),
);
