import type { INodeCredentialDescription, INodeProperties } from 'n8n-workflow';
import { CREDENTIAL_TYPES } from '../transport/credential';

export const credentials: INodeCredentialDescription[] = Object.entries(CREDENTIAL_TYPES).map(
	([kind, name]) => ({
		name,
		required: true,
		displayOptions: { show: { authentication: [kind] } },
	}),
);

export const authentication: INodeProperties = {
	displayName: 'Authentication',
	name: 'authentication',
	type: 'options',
	noDataExpression: true,
	options: [
		{ name: 'Access Token', value: 'accessToken', description: 'Act for an organization' },
		{ name: 'OAuth2', value: 'oAuth2', description: 'Act as a person who signs in to Bold' },
	],
	default: 'accessToken',
};
