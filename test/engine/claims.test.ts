import { liveShares } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { day } from './support/days';
import { withPlans } from './support/plans';
import { anyRequest, CONTINUE, id, run } from './support/run';
import { withBold } from './support/sandbox';
import { webhookTrigger } from './support/webhook';

describe.each(['share.create', 'booking.upsert'])('%s', (name) => {
	const endOf = (start, end) =>
		withBold(async ({ store, bold }) => {
			const parameters = {
				deviceId: id(DOORS.front),
				userId: id(store.addUser({})),
				reference: 'B-1',
				start,
				end,
			};
			const { json, error } = await bold(name, parameters);
			const [share] = liveShares(store);
			return { end: share && `${share.endDate} ${share.endTime}`, note: json[0]?.note, error };
		});
	const wholeDay = expect.stringMatching(/^2037-07-02 (23:59:59|11:00:00)/);

	test('refuses a typed midnight after a start with a time, and both ways out work', async () => {
		const { end, error } = await endOf('2037-07-01T18:00:00', '2037-07-02T00:00:00');
		expect([end, error.description]).toEqual([
			undefined,
			expect.stringMatching(/the day before and the time 23:59:00.*To include that day/),
		]);
		for (const date of ['2037-07-01', '2037-07-02'])
			expect((await endOf('2037-07-01T18:00:00', `${date}T23:59:00`)).end).toBe(`${date} 23:59:00`);
	});

	test('keeps two picked days whole, a day alone too, and a mapped midnight as it is', async () => {
		expect(await endOf('2037-07-01T00:00:00', '2037-07-02T00:00:00')).toMatchObject({
			end: wholeDay,
			note: null,
		});
		expect((await endOf('2037-07-01T18:00:00', '2037-07-02')).end).toEqual(wholeDay);
		expect((await endOf('2037-07-01T18:00:00', "={{ '2037-07-02T00:00:00' }}")).end).toBe(
			'2037-07-02 00:00:00',
		);
	});
});

test('Invite refuses an expiry that is past, and a picked day lasts through that day', () =>
	withBold(async ({ store, bold, writes }) => {
		const userId = store.addUser({ emailAddress: 'a@example.com' });
		const invite = (offset) =>
			bold('user.invite', {
				userId: id(userId),
				additionalFields: { expiration: `${day(offset)}T00:00:00` },
			});
		expect([(await invite(-1)).error?.message, writes()]).toEqual([
			expect.stringContaining('is in the past'),
			[],
		]);
		await invite(0);
		expect(store.users.get(userId).invitation.expiration).toContain(`${day(0)}T23:59:59`);
	}));

describe('the self-test', () => {
	test.each([
		[{ accessTokenSecret: '' }, "'Access Token Secret' is empty"],
		[{ baseUrl: 'api.example.com' }, "'Base URL'"],
	])('fails with the cause for a credential with %j', (fields, cause) =>
		withBold(async ({ credentials, bold }) => {
			Object.assign(credentials.boldAccessTokenApi, fields);
			expect((await bold('organization.selfTest')).error?.message).toContain(cause);
		}),
	);

	test('has not passed when it could try no job', () =>
		withBold(async ({ store, bold }) => {
			store.devices.clear();
			expect((await bold('organization.selfTest')).json).toMatchObject([
				{ passed: false, leftBehind: [] },
			]);
		}));

	test('names no leftover user when it could send nothing', () =>
		withBold(async ({ credentials, bold }) => {
			credentials.boldOAuth2Api.oauthTokenData = {};
			expect(
				(await bold('organization.selfTest', { authentication: 'oAuth2' })).json,
			).toMatchObject([{ passed: false, leftBehind: [] }]);
		}));

	test("gives Bold's reason for refusing the guide's scope, and does not blame the client", () =>
		withBold(async ({ sandbox, bold }) => {
			const play = { status: 400, body: { message: 'This client may not use the scope platform' } };
			sandbox.fault = ({ body }) => (body.scope ? { play } : undefined);
			const [{ verdict }] = (
				await bold('organization.selfTest', { options: { redirectUri: 'app://signed-in' } })
			).json;
			expect(verdict.onboarding).toMatch(/^does not work: .*may not use the scope platform/);
			expect(verdict.onboarding).not.toContain('Client ID');
		}));
});

test('only a node that has Request Options is advised to use them', async () => {
	const timeOut = (route) =>
		anyRequest(route)
			.times(4)
			.replyWithError(Object.assign(new Error('timed out'), { code: 'ETIMEDOUT' }));
	timeOut('GET /v1/account');
	timeOut('GET /v1/organization');
	const [{ error }, ofTrigger] = await Promise.all([
		run('account.get'),
		webhookTrigger({ events: ['activated'] }, {})
			.publish()
			.catch((thrown) => thrown),
	]);
	expect(error.description).toContain('Request Options');
	expect(ofTrigger.message).toMatch(/did not answer in time.*try again later\.$/);
});

test("a user's text is escaped in an error's description, and stays plain in a failed item", () =>
	withPlans({ a: 'Flex' }, async ({ bold, setParameters }) => {
		const parameters = setParameters('a', '<a href=https://example.com>R&D</a>');
		const { error } = await bold('user.setGroups', parameters);
		expect(error.message).not.toMatch(/<[a/]/);
		expect(error.description).toContain('&lt;a href=https://example.com>R&amp;D&lt;/a>');
		expect(
			(await bold('user.setGroups', parameters, { settings: CONTINUE })).json[0].error,
		).toContain('Add "<a href=https://example.com>R&D</a>"');
	}));

test('Invite refuses to send nothing', () =>
	withBold(async ({ store, bold, writes }) => {
		const userId = id(
			store.addUser({ emailAddress: 'a@example.com', phoneNumber: '+31612345678' }),
		);
		const invite = (additionalFields) => bold('user.invite', { userId, additionalFields });
		expect([(await invite({ sendEmail: false })).error.message, writes()]).toEqual([
			expect.stringContaining('nobody would get an invitation'),
			[],
		]);
		expect((await invite({ sendEmail: false, sendSms: true })).json).toMatchObject([
			{ invited: true, sendSms: true },
		]);
	}));
