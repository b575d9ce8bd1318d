import type { IDataObject, INodeParameters } from 'n8n-workflow';
import { addGroup } from '../../test/sandbox/doors';
import { slidingWindow } from '../../test/sandbox/rateLimit';
import { boldStep, builtInStep, chain, peopleSteps, type Step } from '../n8n/workflow';
import { waitFor } from '../shell';
import { Bench } from './bench';
import { judge } from './judge';

const byId = (value: number): { __rl: true; mode: string; value: number } => ({
	__rl: true,
	mode: 'id',
	value,
});

/** Fills ten groups with members, and gives the steps that post `count` people whose emails start with `prefix`. */
function among({ stage }: Bench, members: number, count: number, prefix: string): Step[] {
	const { store } = stage.sandbox;
	for (const records of [store.users, store.contacts, store.userGroups]) records.clear();
	const userIds = Array.from({ length: members }, (_, number) => {
		const emailAddress = `member${number}@example.com`;
		return store.addUser({ emailAddress, externalId: emailAddress });
	});
	const group = Array.from({ length: 10 }, (_, plan) => ({
		userGroupId: byId(
			addGroup(store, `Plan ${plan}`, userIds.slice(plan * 1000, (plan + 1) * 1000)),
		),
	}));
	const email = '={{ $json.email }}';
	const post = {
		resource: 'user',
		operation: 'upsert',
		externalId: email,
		email,
		value: 'Plan 0',
		groups: { group },
	};
	return [...peopleSteps(count, prefix), boldStep('Post', post)];
}

function megabytesOf({ stage }: Bench): number {
	return stage.sandbox.log.reduce((sum, { bytes = 0 }) => sum + bytes, 0) / 1e6;
}

async function unchanged(bench: Bench): Promise<void> {
	console.log('Create or Update: 1,000 unchanged items among 10,000 members; no limit, 20 ms');
	const { count, seconds } = await bench.measure(among(bench, 10_000, 1000, 'member'), {
		latencyMs: 20,
	});
	console.log(`  ${seconds.toFixed(1)} s, ${megabytesOf(bench).toFixed(1)} MB`);
	judge('unchanged', count('unchanged'), 'at least', 1000);
	judge(
		'reads of the groups',
		bench.stage.sandbox.requests('GET /v1/user-groups').length,
		'at most',
		10,
	);
}

async function signUps(bench: Bench): Promise<void> {
	console.log('1,000 sign-ups against 100, into empty groups; no limit or latency');
	const megabytesFor = async (size: number): Promise<number> => {
		const { count } = await bench.measure(among(bench, 0, size, 'new'), { latencyMs: 0 }, size * 5);
		judge('added', count('added'), 'at least', size);
		return megabytesOf(bench);
	};
	judge(
		'bytes ÷ those of 100',
		(await megabytesFor(1000)) / (await megabytesFor(100)),
		'at most',
		12,
	);
}

async function stranger(bench: Bench): Promise<void> {
	console.log("A stranger's Revoke Access beside 150 sign-ups; 25 a second, 100 ms");
	const { stage } = bench;
	const steps = among(bench, 1, 150, 'new');
	const [userId] = stage.sandbox.store.users.keys();
	const id = await workflowOf(bench, {
		resource: 'user',
		operation: 'revokeAccess',
		userId: byId(userId),
	});
	stage.sandbox.log.length = 0;
	const list = bench.measure(steps, { latencyMs: 100, rateLimit: () => slidingWindow(25) }, 750);
	await waitFor('the first sign-up', () => stage.sandbox.requests('POST /v1/users').length > 0);
	const [own, revoked] = await timeOf(bench, id);
	const { seconds, count } = await list;
	console.log(`  ${own.toFixed(1)} s of ${seconds.toFixed(1)} s`);
	judge(
		'revoked and added',
		Number(revoked?.outcome === 'revoked') + count('added'),
		'at least',
		151,
	);
	judge("time ÷ the list's", own / seconds, 'at most', 0.2);
}

/** Starts a workflow of one Bold step, and gives its seconds and its item. */
async function timeOf(
	{ stage }: Bench,
	workflowId: string,
): Promise<[number, IDataObject | undefined]> {
	const [{ executionTime, data }] = (await stage.n8n.api.run(workflowId, 'Start')).runData.Bold;
	return [executionTime / 1000, data?.main[0]?.[0].json];
}

async function workflowOf({ stage }: Bench, parameters: INodeParameters): Promise<string> {
	return await stage.add(
		chain('One call', [builtInStep('Start', 'manualTrigger', 1), boldStep('Bold', parameters)]),
	);
}

async function onePerson(bench: Bench): Promise<void> {
	console.log('One person among 10,000 members; 25 a second, 100 ms');
	const { sandbox } = bench.stage;
	const { parameters: post } = among(bench, 10_000, 0, '')[2];
	const userIds = [...sandbox.store.users.keys()];
	const postOf = (email: string): INodeParameters => ({
		...post,
		externalId: email,
		email,
		additionalFields: { lastName: 'Desk' },
	});
	const revoke = (userId: INodeParameters): INodeParameters => ({
		resource: 'user',
		operation: 'revokeAccess',
		userId,
	});
	const requestsOf = async (parameters: INodeParameters, ...routes: string[]): Promise<number> => {
		sandbox.log.length = 0;
		await timeOf(bench, await workflowOf(bench, parameters));
		return routes.length > 0
			? routes.flatMap((route) => sandbox.requests(route)).length
			: sandbox.log.length;
	};
	Object.assign(sandbox, { latencyMs: 100, rateLimit: undefined });
	judge(
		'requests to look for a former member',
		await requestsOf(postOf('new@example.com'), 'GET /v2/users'),
		'at most',
		2,
	);
	judge(
		'requests for an unchanged member',
		await requestsOf(postOf('new@example.com')),
		'at most',
		2,
	);
	judge(
		"requests to look for a leaver's other users",
		await requestsOf(revoke(byId(userIds[1])), 'GET /v2/users', 'GET /v1/user-groups'),
		'at most',
		2,
	);

	const leaver = await workflowOf(
		bench,
		revoke({ __rl: true, mode: 'externalId', value: 'member2@example.com' }),
	);
	const stranger = await workflowOf(bench, postOf('new@example.com'));
	sandbox.log.length = 0;
	sandbox.rateLimit = slidingWindow(25);
	const revoking = timeOf(bench, leaver);
	await waitFor('the revocation to begin', () => sandbox.log.length > 0);
	const [[seconds, posted], [whole, revoked]] = await Promise.all([
		timeOf(bench, stranger),
		revoking,
	]);
	console.log(
		`  a stranger's post beside a Revoke Access by external ID: ${seconds.toFixed(1)} s of ${whole.toFixed(1)} s`,
	);
	judge(
		'unchanged and revoked',
		Number(posted?.outcome === 'unchanged' && revoked?.outcome === 'revoked'),
		'at least',
		1,
	);
	judge("time ÷ the revocation's", seconds / whole, 'at most', 0.25);
}

export async function people(): Promise<void> {
	await Bench.with(async (bench) => {
		for (const part of [unchanged, signUps, stranger, onePerson]) await part(bench);
	});
}
