import { setTimeout as delay } from 'node:timers/promises';
import { boldStep, chain, peopleSteps } from '../../scripts/n8n/workflow';
import { waitFor } from '../../scripts/shell';
import { useStage } from '../support/stage';

// What docs/large-lists.md says of n8n's own behaviour.
const real = useStage();

const RETRY = { retryOnFail: true, maxTries: 3, waitBetweenTries: 1 };
const CONTINUE = { onError: 'continueRegularOutput' };
const THROWS_ON_THIRD = "={{ $itemIndex === 2 ? $('Missing').item.json.email : $json.email }}";

let lists = 0;
async function begin(settings, parameters = {}, count = 3) {
	real.sandbox.log.length = 0;
	const values = { email: '={{ $json.email }}', options: { maxConcurrency: 1 }, ...parameters };
	const steps = [
		...peopleSteps(count, `list${++lists}-`),
		{ ...boldStep('Create', values), ...settings },
	];
	return await real.api.startManually(await real.stage.add(chain('List', steps)), 'Start');
}

async function create(...form) {
	const { error, runData } = await real.api.execution(await begin(...form));
	const [items = [], failed = []] = runData.Create[0].data?.main ?? [];
	return { error, items, failed };
}

const rowOf = ({ body }) => Number(/-(\d+)@/.exec(body.email)?.[1]);
const rowsSent = () => real.sandbox.requests('POST /v1/users').map(rowOf);

function refuseOnce(row) {
	const plays = [{ play: { status: 400 } }];
	real.sandbox.fault = (request) => (rowOf(request) === row ? plays.pop() : undefined);
}

test('Stop starts no item after a failure, and lists those that had finished', async () => {
	refuseOnce(1);
	expect((await create({})).error.description).toContain('had finished (counted from 0): 0.');
	expect(rowsSent()).toEqual([0, 1]);
});

test.each([
	['Stop', {}, 1, [0, 1, 1, 2]],
	['Continue, when the first item failed', CONTINUE, 0, [0, 1, 2, 0]],
	['Continue, when another failed', CONTINUE, 1, [0, 1, 2]],
])('Retry On Fail with %s', async (_name, settings, row, sent) => {
	refuseOnce(row);
	expect((await create({ ...settings, ...RETRY })).items).toHaveLength(3);
	expect(rowsSent()).toEqual(sent);
});

test("the error output adds the input's fields to a failed item", async () => {
	refuseOnce(1);
	const { items, failed } = await create({ onError: 'continueErrorOutput' });
	expect(items.map(({ pairedItem }) => pairedItem.item)).toEqual([0, 2]);
	expect(failed).toMatchObject([{ json: { phone: '+31610000001', details: { status: 400 } } }]);
});

test.each([
	[50, []],
	[2, [0, 1]],
])(
	'with batches of %i, an expression that throws on item 2 lets %j through, once',
	async (batchSize, sent) => {
		real.sandbox.latencyMs = 300;
		const requestOptions = { batching: { batch: { batchSize, batchInterval: 20 } } };
		expect((await create(RETRY, { email: THROWS_ON_THIRD, requestOptions })).error).toBeDefined();
		await delay(1000);
		expect(rowsSent()).toEqual(sent);
	},
);

test('in a continue mode, an expression that throws gives an item without our fields', async () => {
	const { items } = await create(CONTINUE, { email: THROWS_ON_THIRD });
	expect(items.map(({ json }) => 'userId' in json || 'details' in json)).toEqual([
		true,
		true,
		false,
	]);
});

test('in a continue mode, a credential that n8n cannot load passes the input through', async () => {
	const { items } = await create({ ...CONTINUE, credentials: {} });
	expect(Object.keys(items[0].json)).toEqual(['email', 'phone']);
	expect(rowsSent()).toEqual([]);
});

test('an expired sign-in is renewed once for all items', async () => {
	real.sandbox.store.expireBearers();
	const { items } = await create({}, { authentication: 'oAuth2', options: {} }, 20);
	expect(items.filter(({ json }) => json.created)).toHaveLength(20);
	expect(real.sandbox.requests('POST /v2/oauth/token')).toHaveLength(1);
});

test('stopping the execution ends the waiting', async () => {
	real.sandbox.fault = () => ({ play: { status: 429 } });
	const id = await begin({});
	await waitFor('a refusal', () => rowsSent().length > 0);
	await real.api.rest('POST', `/executions/${id}/stop`, {});
	await delay(300);
	const sent = rowsSent();
	real.sandbox.fault = undefined;
	await delay(3000);
	expect(rowsSent()).toEqual(sent);
});
