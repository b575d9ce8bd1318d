import type { Icon, ICredentialType, INodeProperties } from 'n8n-workflow';
import { DEFAULT_AUTH_URL, DEFAULT_BASE_URL } from '../nodes/Bold/transport/credential';

/** n8n posts the client secret here by itself, so an unsafe base URL must give no address at all. */
const TOKEN_URL = String.raw`={{ /^(https:\/\/|http:\/\/(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(\/|$))/i.test($self.baseUrl.trim()) ? $self.baseUrl.trim().replace(/\/+$/, '') + '/v2/oauth/token' : '' }}`;

export class BoldOAuth2Api implements ICredentialType {
	name = 'boldOAuth2Api';

	extends = ['oAuth2Api'];

	displayName = 'Bold OAuth2 API';

	icon: Icon = { light: 'file:../nodes/Bold/bold.svg', dark: 'file:../nodes/Bold/bold.dark.svg' };

	documentationUrl = 'https://github.com/OWNER/n8n-nodes-bold/blob/main/docs/credentials.md';

	properties: INodeProperties[] = [
		{ displayName: 'Grant Type', name: 'grantType', type: 'hidden', default: 'authorizationCode' },
		{
			displayName: 'Client ID',
			name: 'clientId',
			type: 'string',
			required: true,
			default: '',
			hint: 'Ask Bold for an OAuth client, and give them the OAuth Redirect URL above',
		},
		{
			displayName: 'Client Secret',
			name: 'clientSecret',
			type: 'string',
			typeOptions: { password: true },
			required: true,
			default: '',
			hint: 'Bold sends it with the client ID',
		},
		{
			displayName: 'Scope',
			name: 'scope',
			type: 'string',
			default: '',
			placeholder: 'e.g. read manage activate events',
			hint: 'Leave empty to get all that the client may do. A scope that it lacks fails the sign-in.',
		},
		{
			displayName: 'Authorization URL',
			name: 'authUrl',
			type: 'string',
			required: true,
			default: DEFAULT_AUTH_URL,
			hint: "Bold's sign-in page. Leave as it is, unless Bold gave you a test environment.",
		},
		{
			displayName: 'Base URL',
			name: 'baseUrl',
			type: 'string',
			required: true,
			noDataExpression: true,
			default: DEFAULT_BASE_URL,
			hint: 'Leave as it is, unless Bold gave you a test environment',
		},
		{ displayName: 'Access Token URL', name: 'accessTokenUrl', type: 'hidden', default: TOKEN_URL },
		{
			displayName: 'Auth URI Query Parameters',
			name: 'authQueryParameters',
			type: 'hidden',
			default: '',
		},
		{ displayName: 'Authentication', name: 'authentication', type: 'hidden', default: 'body' },
	];
}
