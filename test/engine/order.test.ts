import { setTimeout as delay } from 'node:timers/promises';
import { waitFor } from '../../scripts/shell';
import { addGroup, addShare, doorsOf, liveShares } from '../sandbox/doors';
import { STAY, withBookings } from './support/booking';
import { outcomesOf, rowsOf, withGroup } from './support/group';
import { contact, CONTINUE, id, named, run } from './support/run';
import { BY_EMAIL, people, refusing, withBold } from './support/sandbox';

const EMAIL = 'guest@example.com';

/** A credential whose token comes from the item. */
const byItem = ({ boldAccessTokenApi }) => ({
	boldAccessTokenApi: {
		...boldAccessTokenApi,
		accessTokenId: '={{ $json.accessTokenId }}',
		accessTokenSecret: '={{ $json.accessTokenSecret }}',
	},
});

describe('a row is sent with its own token, or not at all', () => {
	const SYNCS = {
		'userGroup.sync': (store) => ({
			userGroupId: id(addGroup(store, 'Staff')),
			dryRun: false,
			whoGetsAccess: 'everyone',
		}),
		'booking.sync': () => ({ ...STAY, list: 'L', reference: '={{ $json.email }}', dryRun: false }),
	};
	const cases = Object.keys(SYNCS).flatMap((name) => [3, 30].map((count) => [name, count]));

	test.each(cases)('%s, %i items', (name, count) =>
		withBold(async ({ sandbox, store, credentials }) => {
			const [own, other] = [store.addAccessToken(), store.addAccessToken(8)];
			const sync = (tokenAt) =>
				run(name, SYNCS[name](store), {
					credentials: byItem(credentials),
					items: people(count).map((person, index) => ({ ...person, ...tokenAt(index) })),
				});

			const { error } = await sync((index) => (index === count - 2 ? other : own));
			expect(error.message).toContain(`differs between item 0 and item ${count - 2}`);
			expect(sandbox.log).toEqual([]);

			await sync(() => own);
			expect(store.users.size).toBe(count);
		}),
	);
});

describe('calls take effect in the order of their arrival', () => {
	test('a Cancel after a Sync that waits behind another', () =>
		withBookings(async ({ sandbox, bold, cancel, keys }) => {
			sandbox.latencyMs = 100;
			const sync = () =>
				bold(
					'booking.sync',
					{ ...STAY, list: 'L', reference: '={{ $json.id }}', dryRun: false },
					{ items: [{ id: 'B-1' }] },
				);
			const syncs = [sync(), delay(100).then(sync)];
			await delay(200);
			await Promise.all([cancel({ additionalFields: { list: 'L' } }), ...syncs]);
			expect(sandbox.requests('POST /v2/shares')).toHaveLength(1);
			expect(keys('n8n-booking:1:L:B-1')).toEqual([]);
		}));

	test.each([
		['id', 'id'],
		['id', 'contact'],
		['contact', 'id'],
		['contact', 'contact'],
	])('Share › Create by %s, then Revoke Access by %s', (first, second) =>
		withBold(async ({ sandbox, store, bold }) => {
			const userId = store.addUser({ emailAddress: EMAIL });
			const by = { id: id(userId), contact: contact(EMAIL) };
			sandbox.latencyMs = 150;
			const shared = bold('share.create', {
				...STAY,
				deviceId: named('Front door'),
				userId: by[first],
			});
			await waitFor('the first request', () => sandbox.log.length > 0);
			const [revoked] = await Promise.all([
				bold('user.revokeAccess', { userId: by[second] }),
				shared,
			]);
			expect([outcomesOf(revoked), doorsOf(store, userId)]).toEqual([['revoked'], []]);
		}),
	);

	test('Sync Members, then Revoke Access of someone whom it creates', () =>
		withGroup([], async ({ sandbox, bold, sync, names }) => {
			sandbox.latencyMs = 150;
			const synced = sync(rowsOf('a', 'b', 'c', 'guest'), { options: { maxConcurrency: 1 } });
			await waitFor('the first request', () => sandbox.log.length > 0);
			const [revoked] = await Promise.all([
				bold('user.revokeAccess', { userId: contact(EMAIL) }),
				synced,
			]);
			expect([outcomesOf(revoked), names()]).toEqual([['revoked'], ['a', 'b', 'c']]);
		}));

	test('three identical Share › Creates at once', () =>
		withBold(async ({ sandbox, store, bold }) => {
			store.addUser({ emailAddress: EMAIL });
			sandbox.latencyMs = 50;
			const create = () => bold('share.create', { ...STAY, userId: contact(EMAIL) });
			const results = await Promise.all([create(), create(), create()]);
			expect(results.map(({ json }) => json[0].created)).toEqual([true, false, false]);
			expect(liveShares(store)).toHaveLength(1);
		}));

	test("a booking and its Cancel, when the booking's credential differs by item", () =>
		withBookings(async ({ sandbox, store, credentials, cancel, keys }) => {
			const { accessTokenId, accessTokenSecret } = credentials.boldAccessTokenApi;
			const items = [
				{ id: 'A', ...store.addAccessToken() },
				{ id: 'B-1', accessTokenId, accessTokenSecret },
			];
			sandbox.latencyMs = 100;
			const parameters = { ...STAY, reference: '={{ $json.id }}' };
			const booked = run('booking.upsert', parameters, { credentials: byItem(credentials), items });
			await waitFor('the first request', () => sandbox.log.length > 0);
			await Promise.all([cancel(), booked]);
			expect(keys()).toEqual([]);
		}));

	test('and a call about someone else does not wait', () =>
		withBold(async ({ sandbox, store, bold }) => {
			const [slow, quick] = people(2).map(({ email }) => store.addUser({ emailAddress: email }));
			addShare(store, { user: { id: quick } });
			sandbox.fault = refusing(/^POST/, 429);
			const stuck = bold('share.create', { ...STAY, userId: contact('person0@example.com') });
			await waitFor('the refusal', () => sandbox.log.some(({ status }) => status === 429));
			await bold('user.revokeAccess', { userId: id(quick) });
			expect(liveShares(store)).toEqual([]);
			sandbox.fault = undefined;
			await stuck;
			expect(doorsOf(store, slow)).toHaveLength(1);
		}));
});

describe('every wait ends', () => {
	test("when Bold refuses one endpoint, a neighbour's successes neither prolong the wait nor slow down", () =>
		withBold(async ({ sandbox, bold }) => {
			sandbox.fault = refusing(/^POST/, 429);
			let result;
			void bold(
				'user.createManaged',
				{ ...BY_EMAIL, options: { maxWaitSeconds: 4 } },
				{ items: people(1), settings: CONTINUE },
			).then((ended) => (result = ended));
			await waitFor('the end', async () => (await bold('account.get')) && result, 20_000);
			expect(outcomesOf(result)).toEqual(['TooManyRequests']);
			const [read, refused] = ['GET /v1/account', 'POST /v1/users'].map(
				(route) => sandbox.requests(route).length,
			);
			expect(read).toBeGreaterThan(refused);
		}));

	test('but a call behind a long Sync that is moving does not give up', () =>
		withBookings(async ({ sandbox, bold, cancel }) => {
			sandbox.latencyMs = 100;
			const items = Array.from({ length: 8 }, (_, index) => ({ id: `B-${8 - index}` }));
			const parameters = { ...STAY, list: 'L', reference: '={{ $json.id }}', dryRun: false };
			const synced = bold(
				'booking.sync',
				{ ...parameters, options: { maxConcurrency: 1 } },
				{ items },
			);
			await waitFor('the first request', () => sandbox.log.length > 0);
			expect(
				(await cancel({ additionalFields: { list: 'L' }, options: { maxWaitSeconds: 1 } })).outcome,
			).toBe('cancelled');
			await synced;
		}));
});

test('two people behind one OAuth credential share no read', () =>
	withBold(async ({ sandbox, store, credentials: { boldOAuth2Api } }) => {
		sandbox.latencyMs = 300;
		const tokens = [0, 1, 2].map(() => store.signIn({ clientId: boldOAuth2Api.clientId }));
		const list = (oauthTokenData) =>
			run(
				'share.getAll',
				{ authentication: 'oAuth2', returnAll: true },
				{ credentials: { boldOAuth2Api: { ...boldOAuth2Api, oauthTokenData } } },
			);
		await Promise.all(tokens.map(list));
		expect(
			sandbox
				.requests('GET /v2/shares')
				.map(({ headers }) => headers.authorization)
				.sort(),
		).toEqual(tokens.map(({ access_token }) => `Bearer ${access_token}`).sort());
	}));
