import fc from 'fast-check';
import { draws } from '../support/draws';
import { run } from './support/run';
import { BY_EMAIL, people, withSandbox } from './support/sandbox';

const PLAYS = {
	limited: { play: { status: 429 } },
	brokenBefore: { play: { status: 503 } },
	brokenAfter: { play: { status: 500 }, afterWork: true },
	resetBefore: { play: 'reset' },
	resetAfter: { play: 'reset', afterWork: true },
};

const scenarios = fc.record({
	// Rows pick from twenty people, so some are listed twice.
	rows: fc.array(fc.constantFrom(...people(20), { email: 'nobody' }), {
		minLength: 12,
		maxLength: 24,
	}),
	plays: fc.array(fc.option(fc.constantFrom(...Object.keys(PLAYS)), { freq: 2 }), {
		minLength: 6,
		maxLength: 12,
	}),
	tokenExpiresAt: fc.integer({ min: 1, max: 10 }),
});

function finishedIn(description) {
	const ranges = /finished \(counted from 0\): ([\d, -]+)/.exec(description)?.[1].split(', ') ?? [];
	return ranges.flatMap((range) => {
		const [from, to = from] = range.split('-').map(Number);
		return Array.from({ length: to - from + 1 }, (_, offset) => from + offset);
	});
}

describe.each(['stopWorkflow', 'continueRegularOutput', 'continueErrorOutput'])(
	'On Error: %s',
	(onError) => {
		test.each([false, true])(
			'nobody is lost, doubled or mixed up (Retry On Fail: %s)',
			async (retryOnFail) => {
				const check = ({ rows, plays, tokenExpiresAt }) =>
					withSandbox(async (sandbox, credentials) => {
						const items =
							onError === 'stopWorkflow' ? rows.filter(({ email }) => email !== 'nobody') : rows;
						let count = 0;
						sandbox.fault = ({ path }) => {
							if (path !== '/v1/users') return undefined;
							if (++count === tokenExpiresAt) sandbox.store.expireBearers();
							return count % 2 ? PLAYS[plays[count >> 1]] : undefined;
						};
						const settings = { onError, retryOnFail, maxTries: 5, waitBetweenTries: 1 };
						const parameters = {
							authentication: 'oAuth2',
							...BY_EMAIL,
							options: { maxConcurrency: 4 },
						};

						const result = await run('user.createManaged', parameters, {
							credentials,
							items,
							settings,
						});

						const { contacts } = sandbox.store;
						const sentFor = (email) => sandbox.log.filter(({ body }) => body.email === email);
						const answered = (email) =>
							sentFor(email).filter(({ status }) => [200, 409].includes(status));
						// The sandbox would turn a second create away, so this counts requests and not users.
						for (const { email } of people(20)) {
							const listed = items.filter((item) => item.email === email).length;
							expect(answered(email).length).toBeLessThanOrEqual(listed);
							const tries = sentFor(email).filter(({ status }) => ![429, 401].includes(status));
							if (!retryOnFail) expect(tries.length).toBeLessThanOrEqual(listed);
						}

						if (result.error) {
							expect(onError).toBe('stopWorkflow');
							const finished = finishedIn(result.error.description).map(
								(index) => items[index].email,
							);
							expect(finished.sort()).toEqual(
								people(20)
									.flatMap(({ email }) => answered(email).map(() => email))
									.sort(),
							);
							return;
						}
						const indexesOf = (list) => list.map(({ pairedItem }) => pairedItem.item);
						const ascending = (list) => list.toSorted((a, b) => a - b);
						expect(indexesOf(result.items)).toEqual(ascending(indexesOf(result.items)));
						const all = [...result.items, ...result.failed];
						expect(ascending(indexesOf(all))).toEqual([...items.keys()]);
						for (const { json, pairedItem } of all) {
							const { email } = items[pairedItem.item];
							if (json.error) expect(json.error).toContain(`[item ${pairedItem.item}]`);
							else expect(json).toMatchObject({ email, userId: contacts.get(email) });
						}
						const created = all.filter(({ json }) => json.created).map(({ json }) => json.userId);
						expect(new Set(created).size).toBe(created.length);
						for (const [email] of contacts) {
							const reports = all.filter(
								({ pairedItem }) => items[pairedItem.item].email === email,
							);
							expect(
								reports.some(({ json }) => json.userId || /may have been/.test(json.error)),
							).toBe(true);
						}
					});
				await fc.assert(fc.asyncProperty(scenarios, check), { seed: 2027, numRuns: draws(8) });
			},
		);
	},
);
