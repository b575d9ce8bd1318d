import { OAUTH, refreshTokens } from '../../api/oauth';
import { notice, required } from '../../form/field';
import { operation } from '../../form/operation';
import { parseLongText } from '../../input/simple';

export const refresh = operation({
	name: 'Refresh',
	value: 'refresh',
	action: 'Refresh tokens',
	description: "Trade a person's refresh token for a new pair of OAuth tokens",
	endpoints: [OAUTH.refresh],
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
	unordered: 'A refresh token works once, whichever call comes first',
	perform: async (bold, { refreshToken }) => await refreshTokens(bold, refreshToken),
});
