import type { INodeParameters } from 'n8n-workflow';
import { setTimeout as delay } from 'node:timers/promises';
import { markOf } from '../../nodes/Bold/access/bookings/mark';
import type { Sandbox } from '../../test/sandbox';
import { addGroup, addShare, doorsOf } from '../../test/sandbox/doors';
import { byTheMinute, slidingWindow } from '../../test/sandbox/rateLimit';
import { DOORS, type Store } from '../../test/sandbox/store';
import type { Stage } from '../n8n/stage';
import { boldStep, builtInStep, chain, LATER_YEAR, peopleSteps } from '../n8n/workflow';
import { waitFor } from '../shell';
import { Bench } from './bench';
import { judge } from './judge';

const PER_SECOND = 25;
const CROWD = 100;
const FLOOR_SECONDS = (CROWD * 5) / PER_SECOND;

const BOOKING = {
	resource: 'booking',
	reference: '={{ $json.body.who }}',
	deviceId: { __rl: true as const, mode: 'id', value: DOORS.front },
	start: `${LATER_YEAR}-07-01`,
	end: `${LATER_YEAR}-07-08`,
};
const REVOKE = {
	resource: 'user',
	operation: 'revokeAccess',
	userId: { __rl: true as const, mode: 'contact', value: '={{ $json.body.who }}' },
};

const residentOf = (number: number): string => `resident${number}@example.com`;

/** An n8n that has just started, 1,000 shares, and a webhook that leads to one operation. */
async function behindWebhook(
	parameters: INodeParameters | ((store: Store) => INodeParameters),
	work: (bench: Bench, call: (who: string) => Promise<unknown>) => Promise<void>,
): Promise<void> {
	await Bench.with(async (bench) => {
		const { stage } = bench;
		const { store } = stage.sandbox;
		for (let number = 0; number < 1000; number++)
			addShare(store, { user: { id: store.addUser({ emailAddress: residentOf(number) }) } });
		const hook = { httpMethod: 'POST', path: 'crowd', responseMode: 'lastNode', options: {} };
		const steps = [
			{ ...builtInStep('Webhook', 'webhook', 2.1, hook), webhookId: 'crowd' },
			boldStep('Bold', typeof parameters === 'function' ? parameters(store) : parameters),
		];
		await stage.n8n.api.publish(await stage.add(chain('Crowd', steps)));
		Object.assign(stage.sandbox, { latencyMs: 100, rateLimit: slidingWindow(PER_SECOND) });
		await work(bench, async (who) => (await stage.post('crowd', { who })).body.outcome);
	});
}

/** Makes all the calls at once, and gives the seconds until the last reply. */
async function timeOfCrowd(
	sandbox: Sandbox,
	outcome: string,
	call: (number: number) => Promise<unknown>,
): Promise<number> {
	const began = Date.now();
	const outcomes = await Promise.all(
		Array.from({ length: CROWD }, async (_, number) => await call(number)),
	);
	const seconds = (Date.now() - began) / 1000;
	const refused = sandbox.log.filter(({ status }) => status === 429).length;
	console.log(`  ${seconds.toFixed(1)} s, ${sandbox.log.length} requests, ${refused} refused`);
	judge(outcome, outcomes.filter((one) => one === outcome).length, 'at least', CROWD);
	judge('share refused', refused / sandbox.log.length, 'at most', 0.1);
	return seconds;
}

async function crowd(title: string, parameters: INodeParameters, outcome: string): Promise<void> {
	console.log(`${CROWD} ${title} at once, just after a start; ${PER_SECOND} a second, 100 ms`);
	await behindWebhook(parameters, async ({ stage: { sandbox } }, call) => {
		const seconds = await timeOfCrowd(
			sandbox,
			outcome,
			async (number) => await call(residentOf(number)),
		);
		const holders = [...sandbox.store.users.keys()].filter((id) => doorsOf(sandbox.store, id)[0]);
		judge('keys gained or lost', Math.abs(holders.length - 1000), 'at least', CROWD);
		judge('time ÷ floor', seconds / FLOOR_SECONDS, 'at most', 1.5);
	});
}

function signUpAmong10000(store: Store): INodeParameters {
	const group = Array.from({ length: 10 }, (_, plan) => {
		const members = Array.from({ length: 1000 }, (_, number) =>
			store.addUser({
				externalId: `${plan}-${number}`,
				emailAddress: `member${plan}-${number}@example.com`,
			}),
		);
		return {
			userGroupId: {
				__rl: true as const,
				mode: 'id',
				value: addGroup(store, `Plan ${plan}`, members),
			},
		};
	});
	const who = '={{ $json.body.who }}';
	return {
		resource: 'user',
		operation: 'upsert',
		externalId: who,
		email: who,
		value: 'Plan 3',
		groups: { group },
	};
}

async function signUps(): Promise<void> {
	console.log(`${CROWD} sign-ups at once among 10,000 members; ${PER_SECOND} a second, 100 ms`);
	await behindWebhook(signUpAmong10000, async ({ stage: { sandbox } }, call) => {
		const seconds = await timeOfCrowd(
			sandbox,
			'added',
			async (number) => await call(`new${number}@example.com`),
		);
		const members = [...sandbox.store.userGroups.values()].flatMap((group) => [...group.members]);
		judge('members gained', members.length - 10_000, 'at least', CROWD);
		judge('time ÷ floor', seconds / FLOOR_SECONDS, 'at most', 1.5);
	});
}

async function startImport(stage: Stage): Promise<void> {
	const sync = boldStep('Sync', {
		resource: 'userGroup',
		operation: 'sync',
		whoGetsAccess: 'everyone',
		userGroupId: { __rl: true, mode: 'id', value: addGroup(stage.sandbox.store, 'Staff') },
		dryRun: false,
	});
	const workflowId = await stage.add(chain('Import', [...peopleSteps(1000, 'new'), sync]));
	await stage.n8n.api.startManually(workflowId, 'Start');
}

/** In each of two minutes, five cancellations come one by one after the import has spent the limit. */
async function byTheMinuteBesideAnImport(): Promise<void> {
	console.log('Cancellations beside an import; 100 a minute, no Retry-After, 100 ms');
	await behindWebhook({ ...BOOKING, operation: 'cancel' }, async ({ stage }, call) => {
		const { sandbox } = stage;
		const references = Array.from({ length: 10 }, (_, number) => `B-${number}`);
		const guests = references.map((reference) =>
			sandbox.store.addUser({ externalId: markOf({ list: '', reference }) }),
		);
		for (const id of guests) addShare(sandbox.store, { user: { id } }, { endDate: BOOKING.end });
		const [began, firstMs] = [Date.now(), 30_000];
		sandbox.rateLimit = byTheMinute(100, firstMs);
		await startImport(stage);
		const lateness = await Promise.all(
			references.map(async (reference, number) => {
				const nextMinute = began + firstMs + (number < 5 ? 0 : 60_000);
				await delay(nextMinute - 1000 - (number % 5) * 4300 - Date.now());
				return (await call(reference)) === 'cancelled'
					? (Date.now() - nextMinute) / 1000
					: Infinity;
			}),
		);
		console.log(
			`  ${Math.min(...lateness).toFixed(1)} to ${Math.max(...lateness).toFixed(1)} s into the next minute`,
		);
		judge('keys left', guests.filter((id) => doorsOf(sandbox.store, id)[0]).length, 'at most', 0);
		judge('seconds into the next minute', Math.max(...lateness), 'at most', 5);
	});
}

async function duringAnImport(): Promise<void> {
	console.log('A first booking during an import of 1,000 at that limit');
	await behindWebhook(BOOKING, async ({ stage }, call) => {
		const { sandbox } = stage;
		await startImport(stage);
		await waitFor('the import to be under way', () => sandbox.log.length > 200);
		const began = Date.now();
		judge('created', Number((await call('B-1')) === 'created'), 'at least', 1);
		judge('seconds', (Date.now() - began) / 1000, 'at most', 3);
	});
}

export async function crowds(): Promise<void> {
	await crowd('bookings', BOOKING, 'created');
	await crowd('revocations by email', REVOKE, 'revoked');
	await signUps();
	await duringAnImport();
	await byTheMinuteBesideAnImport();
}
