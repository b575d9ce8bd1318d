import type {
	IAuthenticate,
	Icon,
	ICredentialTestRequest,
	ICredentialType,
	INodeProperties,
} from 'n8n-workflow';
import { Credential, DEFAULT_AUTH_URL, DEFAULT_BASE_URL } from '../nodes/Bold/transport/credential';

export class BoldAccessTokenApi implements ICredentialType {
	name = 'boldAccessTokenApi';

	displayName = 'Bold Access Token API';

	icon: Icon = { light: 'file:../nodes/Bold/bold.svg', dark: 'file:../nodes/Bold/bold.dark.svg' };

	documentationUrl = 'https://github.com/OWNER/n8n-nodes-bold/blob/main/docs/credentials.md';

	properties: INodeProperties[] = [
		{
			displayName: 'Access Token ID',
			name: 'accessTokenId',
			type: 'string',
			typeOptions: { password: true },
			required: true,
			default: '',
			hint: "From Bold's portal, where it is called an API key, or from the Bold node's 'Create access token'",
		},
		{
			displayName: 'Access Token Secret',
			name: 'accessTokenSecret',
			type: 'string',
			typeOptions: { password: true },
			required: true,
			default: '',
			hint: 'Bold shows it once, when the token is made',
		},
		{
			displayName: 'Client ID',
			name: 'clientId',
			type: 'string',
			default: '',
			hint: "Only for the Authorization and OAuth operations, and the self-test's sign-in. Bold issues it on request.",
		},
		{
			displayName: 'Client Secret',
			name: 'clientSecret',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			hint: "Only for the OAuth operations and the self-test's sign-in. It comes with the client ID.",
		},
		{
			displayName: 'Base URL',
			name: 'baseUrl',
			type: 'string',
			default: DEFAULT_BASE_URL,
			hint: 'Leave as it is, unless Bold gave you a test environment',
		},
		{
			displayName: 'Authorization URL',
			name: 'authUrl',
			type: 'string',
			default: DEFAULT_AUTH_URL,
			hint: "Bold's sign-in page. Leave as it is, unless Bold gave you a test environment.",
		},
	];

	// This is a function, because n8n would evaluate expressions here for every request.
	authenticate: IAuthenticate = async (data, request) => {
		const credential = new Credential(data);
		return {
			...request,
			// Only a bare path gets the base URL, since n8n's HTTP Request node brings its own address.
			...(request.url?.startsWith('/') && { baseURL: credential.baseUrl }),
			headers: { ...request.headers, Authorization: `Basic ${credential.basicToken}` },
		};
	};

	test: ICredentialTestRequest = {
		request: { url: '/v1/organization', disableFollowRedirect: true },
		// n8n takes rules of both kinds in one list, and its type allows only one kind.
		rules: [
			{
				type: 'responseSuccessBody',
				properties: {
					key: 'id',
					value: undefined,
					message: "Something other than Bold answered. Check 'Base URL'.",
				},
			},
			{
				type: 'responseCode',
				properties: {
					value: 401,
					message:
						"Bold did not accept this token. Check 'Access Token ID' and 'Access Token Secret'.",
				},
			},
			{
				type: 'responseCode',
				properties: { value: 403, message: 'Bold does not let this token read its organization.' },
			},
			{
				type: 'responseCode',
				properties: {
					value: 404,
					message: "Bold found no organization. Check 'Base URL', and use an organization's token.",
				},
			},
		] as ICredentialTestRequest['rules'],
	};
}
