import { NodeHelpers } from 'n8n-workflow';

export const BOLD = 'https://api.boldsmartlock.com';

export const SECRETS = {
	accessTokenSecret: 'token/secret+1=',
	clientSecret: 'client secret&2',
	accessToken: 'oauth-access-3',
	refreshToken: 'oauth-refresh-4',
	basic: Buffer.from('token-id:token/secret+1=').toString('base64'),
};

export const AUTHORIZATION = {
	accessToken: `Basic ${SECRETS.basic}`,
	oAuth2: `Bearer ${SECRETS.accessToken}`,
};

const client = { clientId: '77', clientSecret: SECRETS.clientSecret };

export const defaultCredentials = () => ({
	boldAccessTokenApi: {
		accessTokenId: 'token-id',
		accessTokenSecret: SECRETS.accessTokenSecret,
		...client,
	},
	boldOAuth2Api: {
		...client,
		oauthTokenData: {
			access_token: SECRETS.accessToken,
			refresh_token: SECRETS.refreshToken,
			token_type: 'Bearer',
		},
	},
});

export function sandboxCredentials({ store, url: baseUrl }) {
	const { clientId, clientSecret } = store.addClient('app://signed-in');
	const common = { baseUrl, clientId, clientSecret };
	return {
		boldAccessTokenApi: { ...common, ...store.addAccessToken() },
		boldOAuth2Api: { ...common, oauthTokenData: store.signIn({ clientId }) },
	};
}

/** n8n-core leaves the storage of credentials to its host. This keeps them in memory, by type. */
export function credentialStore(types, stored) {
	return {
		getParentTypes: (type) => types[type].extends ?? [],
		isCredentialUsableByNode: () => true,
		preAuthentication: async () => undefined,
		runPreAuthentication: async () => undefined,
		authenticate: async (data, type, request) => await types[type].authenticate(data, request),

		async getDecrypted(_additionalData, _reference, type, mode, executeData, raw, item) {
			if (raw) return structuredClone(stored[type]);
			const { properties } = types[type];
			const data = {
				oauthTokenData: {},
				...NodeHelpers.getNodeParameters(properties, stored[type], true, false, null, null),
				...structuredClone(stored[type]),
			};
			if (!item) return data;
			const { workflow, runExecutionData, runIndex, itemIndex, node, connectionInputData } = item;
			return workflow.expression.getParameterValue(
				data,
				runExecutionData,
				runIndex,
				itemIndex,
				node.name,
				connectionInputData,
				mode,
				{},
				executeData,
				false,
				data,
			);
		},

		async updateCredentialsOauthTokenData(_reference, type, { oauthTokenData }) {
			stored[type].oauthTokenData = oauthTokenData;
		},
	};
}
