import { start } from '../engine/support/run';
import { withSandbox } from '../engine/support/sandbox';
import storedCredentials from './v1/credentials.json';
import jobs from './v1/jobs.json';
import saved from './v1/workflow.json';

export const nodes = [...saved.nodes, ...jobs.nodes].map((node) => ({
	...node,
	type: node.type.split('.')[1],
}));
export const staticData = { ...saved.staticData, ...jobs.staticData };
export const opened = { type: 'DeviceActivation', result: 'Success', device: { id: 101 } };

/** A sandbox that knows the stored credentials. */
export const withStoredCredentials = (work) =>
	withSandbox(async (sandbox) => {
		const { store, url: baseUrl } = sandbox;
		const { boldAccessTokenApi: basic, boldOAuth2Api: oAuth2 } = structuredClone(storedCredentials);
		const { clientId, clientSecret } = oAuth2;
		store.clients.set(clientId, { clientId, clientSecret, redirectUri: 'app://signed-in' });
		store.refreshTokens.set(oAuth2.oauthTokenData.refresh_token, { clientId });
		store.accessTokens.set(basic.accessTokenId, {
			secret: basic.accessTokenSecret,
			organizationId: 7,
		});
		return await work(sandbox, {
			boldAccessTokenApi: { ...basic, baseUrl },
			boldOAuth2Api: { ...oAuth2, baseUrl },
		});
	});

/** The steps of CHANGELOG.md, for the saved nodes that need one. */
const UPGRADE_STEPS = {
	'userGroup.sync': { whoGetsAccess: 'everyone' },
	'A member': { options: {} },
};

/** Runs the saved steps, and gives the first item of each that is named after its operation. */
export const outputsOfSavedSteps = () =>
	withStoredCredentials(async (sandbox, credentials) => {
		await sandbox.report(opened);
		const steps = nodes
			.filter(({ type }) => type === 'bold')
			.map((node) => ({
				...node,
				parameters: { ...node.parameters, ...UPGRADE_STEPS[node.name] },
			}));
		const { runData, error } = (await start(steps, { credentials })).data.resultData;
		expect(error?.message).toBeUndefined();
		return steps
			.filter(({ name }) => name.includes('.'))
			.map(({ name }) => [name, runData[name][0].data.main[0][0].json]);
	});
