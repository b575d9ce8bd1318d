import { parseLongText } from '../../input/simple';
import { notice, required } from '../shared/field';
import { steps } from '../shared/operation';
import { requestTokens, tokenEndpoint } from './shared';

const REFRESH = tokenEndpoint(
	'A refresh token works once, and expires when it is not used. Use the newest one, or let the person sign in again.',
);

export const refresh = steps({
	name: 'Refresh',
	value: 'refresh',
	action: 'Refresh tokens',
	description: "Trade a person's refresh token for a new pair of tokens",
	endpoints: [REFRESH],
	fields: {
		warning: notice({
			displayName:
				'Both old tokens stop working at once, so store the new ones. This is for tokens from Exchange Code: n8n refreshes those of a credential by itself.',
			name: 'refreshNotice',
			type: 'notice',
			default: '',
		}),
		refreshToken: required(
			{
				displayName: 'Refresh Token',
				name: 'refreshToken',
				type: 'string',
				typeOptions: { password: true },
				required: true,
				default: '',
			},
			parseLongText,
		),
	},
	async perform(bold, { refreshToken }) {
		const form = { grant_type: 'refresh_token', refresh_token: refreshToken };
		return await requestTokens(bold, REFRESH, form, refreshToken);
	},
});
