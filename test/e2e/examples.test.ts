import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Plans } from '../../scripts/n8n/plans';
import { Provisioning } from '../../scripts/n8n/provisioning';
import { exampleNames, readExample } from '../../scripts/n8n/stage';
import { LATER_YEAR } from '../../scripts/n8n/workflow';
import { projectRoot, waitFor } from '../../scripts/shell';
import { day } from '../engine/support/days';
import { addClub, clubFile } from '../sandbox/club';
import { addGroup, addShare, doorsOf, sharesBehind } from '../sandbox/doors';
import { DOORS } from '../sandbox/store';
import { outputOf, useStage } from '../support/stage';
import { emitted } from '../support/triggers';

const real = useStage();
const ids = {};

beforeAll(async () => {
	for (const name of await exampleNames()) ids[name] = await real.stage.addExample(name);
});

beforeEach(() => {
	const { users, contacts, shares, userGroups } = real.sandbox.store;
	for (const records of [users, contacts, shares, userGroups]) records.clear();
});

const runExample = async (name, trigger) => await real.api.run(ids[name], trigger);

test('every example is tried here, or beside this file', () => {
	const source = [__filename, join(__dirname, 'selfTest.test.ts')]
		.map((file) => readFileSync(file, 'utf8'))
		.join();
	expect(Object.keys(ids).filter((name) => !source.includes(`describe('${name}'`))).toEqual([]);
});

describe('access-token', () => {
	test('gives a token that the sandbox knows', async () => {
		const [token] = outputOf(await runExample('access-token', 'Start'), 'Create the token');
		expect(real.sandbox.store.accessTokens.get(token.accessTokenId).secret).toBe(
			token.accessTokenSecret,
		);
	});
});

describe('onboarding', () => {
	beforeAll(() => real.api.publish(ids.onboarding));

	test("gives a code with which that person's app signs in, once", async () => {
		const { reply, signedInAs } = await real.stage.onboard('Guest@Example.com');
		expect(signedInAs).toBe('guest@example.com');
		await expect(real.sandbox.signInApp(real.stage.app, reply.code)).rejects.toThrow(
			'invalid_grant',
		);
	});

	test("gives a second person with the first one's phone no code, and not the first one's email", async () => {
		const phone = '+31612345678';
		await real.stage.onboard('boss@example.com', phone);
		const { status, body } = await real.stage.post('bold-onboarding', {
			email: 'intern@example.com',
			phone,
		});
		expect([status, Object.keys(body)]).toEqual([409, ['error']]);
		expect(body.error).not.toContain('boss');
	});

	test('tells the caller what is wrong with a number', async () => {
		expect(await real.stage.post('bold-onboarding', { phone: '0612345678' })).toEqual({
			status: 400,
			body: { error: expect.stringContaining("'Phone' has no country code") },
		});
	});

	test('turns away a caller without the key', async () => {
		expect((await real.api.callWebhook('bold-onboarding', { method: 'POST' })).status).toBe(403);
	});
});

describe('provisioning', () => {
	test('previews, then follows a changing file, and reports what it could not do', async () => {
		const sample = readFileSync(join(projectRoot, 'examples', 'people.csv'), 'utf8');
		const everyone = [
			'+31687654321',
			'cafe@example.com',
			'cleaning@example.com',
			'reception@example.com',
		];
		const provisioning = await Provisioning.on(real.stage);

		const [preview] = outputOf(await runExample('provisioning', 'Every night'), 'Tell someone');
		expect(preview.message.match(/^Preview: .*: added/gm)).toHaveLength(4);
		expect(real.sandbox.store.users.size).toBe(0);

		expect(await provisioning.run(sample)).toMatchObject({ gained: everyone, lost: [] });
		expect((await provisioning.run(sample)).message).toBeUndefined();
		expect(
			await provisioning.run(
				sample.replace('Café,cafe@', 'Bar,bar@').replace('+44 7400 123456', ''),
			),
		).toEqual({
			gained: ['bar@example.com'],
			lost: ['cafe@example.com'],
			message: expect.stringMatching(/^Bar: added\. *\nCafé: removed\. They have no row\.$/),
		});
		expect(await provisioning.run('')).toMatchObject({
			lost: [],
			message: expect.stringContaining('no usable row'),
		});
	});
});

describe('plans', () => {
	test('follows the list at night and each member by webhook, as one user', async () => {
		const { sandbox, stage } = real;
		const plans = await Plans.on(stage);
		const userOf = (name) => sandbox.store.contacts.get(`${name}@example.com`);
		const doors = (name) => plans.doorsOf(userOf(name));
		expect(await plans.runNightly()).toEqual([
			expect.stringMatching(/^Reception: added.*\nStudio: added/),
		]);
		expect(await plans.runNightly()).toEqual([]);
		expect(['reception', 'cafe', 'studio', 'post'].map(doors)).toEqual([
			['London office'],
			[],
			['Storage room', 'London office'],
			[],
		]);

		sandbox.latencyMs = 20;
		const studio = userOf('studio');
		const change = (plan, more?) =>
			plans.post({ id: 'M-3', email: 'atelier@example.com', plan, ...more });
		for (let round = 0; round < 4; round++) {
			const replies = await Promise.all([change('Flex'), change('Workshop')]);
			expect([replies.map(({ status }) => status), doors('atelier').length]).toEqual([
				[200, 200],
				1,
			]);
			expect((await sandbox.signInApp(stage.app, replies[0].body.code)).id).toBe(studio);
		}
		expect([(await change('Night owl')).status, doors('atelier').length]).toEqual([400, 1]);
		expect((await change('Flex', { id: 'M-9' })).status).toBe(409);

		for (const member of [
			{ id: 'M-3', status: 'cancelled', plan: 'Flex' },
			{ id: 'M-8', email: 'later@example.com', plan: 'Flex', starts: `${LATER_YEAR}-01-01` },
		])
			expect(await plans.post(member)).toMatchObject({ status: 200, body: { code: null } });
		expect([doors('atelier'), sandbox.store.users.size]).toEqual([[], 2]);

		const list = sandbox.files.get('/plans.csv');
		sandbox.files.set(
			'/plans.csv',
			list.replace('studio@', 'atelier@').replace('Mail only', 'Night owl'),
		);
		expect(await plans.runNightly()).toEqual([expect.stringContaining('Add "Night owl"')]);
		expect([userOf('atelier'), doors('atelier').length]).toEqual([studio, 2]);
		sandbox.fault = () => ({ play: { status: 503 } });
		expect(await plans.runNightly()).toEqual([expect.stringMatching(/503|unavailable/i)]);
		sandbox.fault = undefined;

		const more = Array.from(
			{ length: 30 },
			(_, n) => `N-${n},,n${n}@example.com,Day,Active,,\n`,
		).join('');
		const admin = sandbox.store.addUser({ firstName: 'Owner', superUser: true });
		[...sandbox.store.userGroups.values()][0].members.add(admin);
		sandbox.files.set('/plans.csv', list.replace('Flex,Active', 'Flex,Lapsed') + more);
		const shareId = addShare(sandbox.store, { user: { id: userOf('reception') } });
		const [message, ...others] = await plans.runNightly();
		expect([message.match(/^Failed: /gm).length, others]).toEqual([30, []]);
		expect(message.split('\n').slice(30)).toEqual([
			`Reception: removed. Their row (row 2) is out. "Status" is Lapsed. Still open: share ${shareId} (Front door)`,
		]);
		sandbox.files.set('/plans.csv', list);
	});

	test("gives a club on Bold's app its doors without a Client ID, whose lack is not the caller's fault", async () => {
		const { api, sandbox, stage } = real;
		const own = stage.credentials.accessToken;
		const data = { ...sandbox.store.addAccessToken(), baseUrl: sandbox.url };
		stage.credentials.accessToken = await api.addCredential(
			'No client',
			'boldAccessTokenApi',
			data,
		);
		const invited = await Plans.on(stage, { userKind: 'invited', path: 'invited' });
		const managed = await Plans.on(stage, { path: 'managed' });
		stage.credentials.accessToken = own;

		const member = { id: 'M-1', email: 'desk@example.com', plan: 'Flex' };
		const { status, body } = await invited.post(member);
		expect([status, body.code, invited.doorsOf(body.userId)]).toEqual([
			200,
			null,
			['London office'],
		]);
		expect(await managed.post(member)).toEqual({
			status: 502,
			body: { error: expect.stringContaining("'Client ID' is empty") },
		});
	});
});

describe('oauth-sign-in', () => {
	beforeAll(() => real.api.publish(ids['oauth-sign-in']));

	async function begin(answer) {
		const { headers } = await real.api.callWebhook('bold-sign-in/start');
		const callback = await real.sandbox.consent(headers.get('location'), answer);
		return { callback, cookie: headers.get('set-cookie').split(';')[0] };
	}

	async function finish({ callback, cookie }) {
		const response = await fetch(callback, { headers: { cookie } });
		return `${response.status} ${await response.text()}`;
	}

	test('signs in two people at once', async () => {
		const before = real.sandbox.store.refreshTokens.size;
		const [first, second] = [await begin('allow'), await begin('allow')];
		expect(await finish(second)).toMatch(/^200 You are signed in to Bold as owner@example.com/);
		expect(await finish(first)).toMatch(/^200 You are signed in/);
		expect(real.sandbox.store.refreshTokens.size).toBe(before + 2);
	});

	test("refuses a denied consent, another browser's callback, and one without a cookie", async () => {
		const [denied, other] = [await begin('deny'), await begin('allow')];
		for (const attempt of [denied, { ...other, cookie: denied.cookie }, { ...other, cookie: '' }])
			expect(await finish(attempt)).toBe('400 You are not signed in. Please start again.');
		expect(real.sandbox.store.codes.has(new URL(other.callback).searchParams.get('code'))).toBe(
			true,
		);
	});
});

describe('booking', () => {
	beforeAll(() => real.api.publish(ids.booking));
	const book = (body) => real.stage.post('bold-booking', { reference: 'B-1', ...body });
	const created = {
		action: 'created',
		door: 'Front door',
		start: `${LATER_YEAR}-07-01T13:00:00Z`,
		end: `${LATER_YEAR}-07-08`,
	};

	test('gives one key for webhooks that repeat, moves it and takes it back', async () => {
		const { store } = real.sandbox;
		const replies = await Promise.all([book(created), book(created)]);
		expect(replies.map(({ body }) => body.outcome).sort()).toEqual(['created', 'unchanged']);
		const { url } = replies[0].body;
		expect(replies[1].body.url).toBe(url);
		expect(sharesBehind(store, url)).toMatchObject([
			{ startTime: '15:00:00', endDate: `${LATER_YEAR}-07-08`, endTime: '11:00:00' },
		]);

		await book({
			...created,
			action: 'changed',
			door: 'storage room',
			end: `${LATER_YEAR}-07-10 10:00`,
		});
		expect(sharesBehind(store, url)).toMatchObject([
			{ source: { device: { id: DOORS.storage } }, endDate: `${LATER_YEAR}-07-10` },
		]);

		expect((await book({ action: 'cancelled' })).body.outcome).toBe('cancelled');
		expect([store.shares.size, store.users.size]).toEqual([0, 0]);
		expect(await book({ action: 'cancelled' })).toMatchObject({
			status: 200,
			body: { outcome: 'notFound' },
		});
	});

	test('gives no access without an end, and knows only its three actions', async () => {
		expect(await book({ ...created, end: '' })).toEqual({
			status: 400,
			body: { error: expect.stringContaining("'End' is empty") },
		});
		expect((await book({ action: 'extended' })).status).toBe(400);
		expect(real.sandbox.store.shares.size).toBe(0);
	});
});

describe('rental-calendar', () => {
	test('only previews as it comes. calendars.test.ts has the rest', async () => {
		const { runData } = await runExample('rental-calendar', 'Every hour');
		expect(outputOf({ runData }, 'Sync the keys').map(({ outcome }) => outcome)).toEqual([
			'created',
			'created',
			'cancelled',
			'skipped',
		]);
		expect([runData['Send the link'], real.sandbox.store.shares.size]).toEqual([undefined, 0]);
	});
});

describe('offboarding', () => {
	test("takes the leaver's doors and nobody else's, whether or not Bold deletes", async () => {
		const { store } = real.sandbox;
		Object.assign(store.readings, { deleteShare: 'changes nothing', userList: '404' });
		const [leaver, colleague] = ['leaver', 'colleague'].map((name) =>
			store.addUser({ emailAddress: `${name}@example.com` }),
		);
		for (const id of [leaver, colleague, leaver]) addShare(store, { user: { id } });

		const outcomes = [];
		for (let night = 0; night < 2; night++) {
			outcomes.push(...outputOf(await runExample('offboarding', 'Every night'), 'Revoke access'));
		}

		expect(outcomes).toMatchObject([
			{ outcome: 'revoked', revokedShares: { length: 2 } },
			{ outcome: 'noAccess' },
		]);
		expect([doorsOf(store, leaver), doorsOf(store, colleague)]).toEqual([[], [DOORS.front]]);
	});

	async function runOn(rows) {
		const workflow = await readExample('offboarding');
		const [leavers] = workflow.nodes.find(({ name }) => name === 'Leavers').parameters.assignments
			.assignments;
		leavers.value = JSON.stringify(
			rows.map(([name, lastDay]) => ({ email: `${name}@example.com`, lastDay })),
		);
		return outputOf(await real.api.run(await real.stage.add(workflow), 'Every night'), 'Tell me');
	}

	test('spares whoever stays or has come back, tells of an unreadable day, and still revokes the rest', async () => {
		const { store } = real.sandbox;
		const userIds = ['staying', 'unclear', 'back', 'rehired', 'leaver'].map((name) =>
			store.addUser({ emailAddress: `${name}@example.com` }),
		);
		for (const id of userIds) addShare(store, { user: { id } });
		const told = await runOn([
			...['back', 'rehired', 'leaver'].map((name) => [name, '2020-01-31']),
			['staying', ''],
			['unclear', 'soon'],
			['Back', null],
			['rehired', `${LATER_YEAR}-01-31`],
		]);
		expect(told).toMatchObject([{ error: expect.stringContaining('unclear@example.com') }]);
		expect(userIds.map((id) => doorsOf(store, id).length)).toEqual([1, 1, 1, 1, 0]);
	});

	test('reports a leaver whom Bold does not know, around their last day alone', async () => {
		expect(
			await runOn([
				['leaver', day(-2)],
				['former', day(-30)],
			]),
		).toEqual([
			{
				outcome: 'notFound',
				error: expect.stringContaining('Nobody in Bold has leaver@example.com'),
			},
		]);
	});
});

describe('review', () => {
	const writeList = (text) => writeFileSync(join(real.n8n.filesFolder, 'people.csv'), text);
	beforeEach(() => void addGroup(real.sandbox.store, 'Staff'));

	test('sends the cause, and names the column, when it cannot tell who is active', async () => {
		writeList('Email,Enrollment\nnight@example.com,Denied\n');
		const [{ table }] = outputOf(await runExample('review', 'Every month'), 'Send the table');
		expect(table).toContain('Enrollment');
	});

	test('with several groups, by its note, reports none of their members', async () => {
		const { store } = real.sandbox;
		const members = addClub(store, 70, 70).slice(60);
		writeList(clubFile(members));
		for (const { members: all } of store.userGroups.values())
			for (const userId of all) if (userId < members[0].userId - 2) all.delete(userId);
		const workflow = await readExample('review');
		const { groups, groupColumn } = (await readExample('plans')).nodes.find(
			({ name }) => name === 'Sync the groups',
		).parameters;
		Object.assign(workflow.nodes.find(({ name }) => name === 'Staff list').parameters, {
			operation: 'syncMany',
			groups,
			groupColumn,
		});

		const [{ table }] = outputOf(
			await real.api.run(await real.stage.add(workflow), 'Every month'),
			'Send the table',
		);
		expect(table.match(/\w+@example\.com/g)).toEqual(['desk59@example.com']);
	});

	test('sends one table of those who are not on the list, or are flagged', async () => {
		const { store } = real.sandbox;
		const sample = readFileSync(join(projectRoot, 'examples', 'people.csv'), 'utf8');
		writeList(
			`${sample.replace('email,phone,status', 'Email,Phone,Status')}Night desk,night@example.com,,Lapsed\n`,
		);
		const holders = [
			[{ emailAddress: 'cleaning@example.com' }],
			[{ phoneNumber: '+31687654321' }],
			[{ emailAddress: 'cafe@example.com' }, { permissions: { administrate: true } }],
			[{ emailAddress: 'former@example.com', firstName: '<b>Former' }],
			[{ emailAddress: 'night@example.com' }],
		];
		for (const [user, terms] of holders)
			addShare(store, { user: { id: store.addUser(user) } }, terms);

		const sent = outputOf(await runExample('review', 'Every month'), 'Send the table');

		expect(
			sent.map(({ table }) => table.match(/[\w.]+@example\.com|\+\d+|canAdministrate|<b>/g)),
		).toEqual([['cafe@example.com', 'canAdministrate', 'former@example.com', 'night@example.com']]);
	});
});

describe('with a credential that n8n cannot load', () => {
	const NO_RESULT = /gave no result|Missing|Referenced node/;
	const broken = async (name) => {
		const accessToken = await real.api.addCredential(`Broken for ${name}`, 'boldAccessTokenApi', {
			accessTokenId: "={{ $('Missing').first().json.id }}",
			accessTokenSecret: 'none',
			baseUrl: real.sandbox.url,
		});
		const workflow = await real.stage.example(name);
		for (const node of workflow.nodes.filter(({ webhookId }) => webhookId))
			node.webhookId = node.parameters.path = `broken-${name}`;
		return await real.stage.add(workflow, { accessToken });
	};

	test.each([
		['onboarding', { email: 'guest@example.com' }],
		['plans', { id: 'M-1', status: 'cancelled' }],
		['booking', { action: 'cancelled', reference: 'B-1' }],
	])('%s answers 502, and nothing of the call', async (name, body) => {
		await real.api.publish(await broken(name));
		expect(await real.stage.post(`broken-${name}`, body)).toEqual({
			status: 502,
			body: { error: expect.stringMatching(NO_RESULT) },
		});
	});

	test.each([
		['offboarding', 'Every night', 'Tell me', 'error'],
		['plans', 'Every night', 'Tell someone', 'message'],
		['provisioning', 'Every night', 'Tell someone', 'message'],
		['rental-calendar', 'Every hour', 'Tell the host', 'message'],
	])('%s tells someone', async (name, trigger, last, field) => {
		const told = outputOf(await real.api.run(await broken(name), trigger), last);
		expect(told.map((item) => String(item[field]))).toEqual([expect.stringMatching(NO_RESULT)]);
	});
});

describe('alert', () => {
	test('writes a message about a low battery, an offline lock and a wrong PIN', async () => {
		const { devices, webhooks } = real.sandbox.store;
		devices.get(DOORS.storage).batteryLevel = 'Critical';
		devices.get(DOORS.london).gatewayLastSeen = '2020-07-01T03:00:00Z';
		await real.api.publish(ids.alert);
		await emitted(real, ids.alert, 'Send it', 2);
		await waitFor('the hook', () => webhooks.size > 0);
		await real.sandbox.report({
			type: 'DeviceActivation',
			result: 'PinInvalid',
			pinName: 'Cleaners',
			time: '2027-07-01T03:00:00Z',
		});

		expect(await emitted(real, ids.alert, 'Send it', 3, 'message')).toEqual([
			expect.stringContaining('Low battery at Storage room (Critical)'),
			expect.stringContaining('Offline at London office (last seen 2020-07-01T03:00:00Z)'),
			'Access denied at Front door with the PIN Cleaners (PinInvalid), 2027-07-01T03:00:00Z',
		]);
		await real.api.unpublish(ids.alert);
	});
});
