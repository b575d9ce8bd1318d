import { BY_STATUS, outcomesOf, withGroup } from './support/group';
import { planRows, withPlans } from './support/plans';
import { CONTINUE } from './support/run';

// The titles are those of real exports, and the rows are made up. The first row is in, and the second is out.
describe.each([
	[
		"Slack's members",
		'username,email,status,billing-active,has-2fa,has-sso,userid,fullname,displayname,expiration-timestamp',
		[
			'desk,a@example.com,Member,1,0,0,U1,Front Desk,desk,',
			'cafe,b@example.com,Deactivated,0,0,0,U2,Cafe Counter,cafe,',
		],
		[
			['"billing-active", "expiration-timestamp"', { columns: { status: 'status' } }],
			['Add "Member" to', { options: { statusesWithAccess: 'Member' } }],
		],
	],
	[
		"Google Workspace's users",
		'First Name [Required],Last Name [Required],Email Address [Required],Password [Required],Org Unit Path [Required],New Primary Email [UPLOAD ONLY],Status [READ ONLY],Last Sign In [READ ONLY],Recovery Email,Work Phone,Home Phone,Mobile Phone,Employee ID,Employee Type,Manager Email,2sv Enrolled [READ ONLY],Change Password at Next Sign-In,New Status [UPLOAD ONLY]',
		[
			'Front,Desk,a@example.com,****,/,,Active,2026/12/01 10:00:00,,,,,E1,Full time,,True,False,',
			'Cafe,Counter,b@example.com,****,/,,Suspended,Never logged in,,,,,E2,,,False,False,',
		],
		[['"New Status [UPLOAD ONLY]"', { columns: { status: 'Status [READ ONLY]' } }]],
	],
	[
		"Ghost's members",
		'id,email,name,note,subscribed_to_emails,complimentary_plan,stripe_customer_id,created_at,deleted_at,labels,tiers',
		[
			'1a,a@example.com,Front Desk,,true,false,cus_1,2026-01-01T10:00:00.000Z,,,Gold',
			'2b,b@example.com,Cafe Counter,,true,false,,2026-02-01T10:00:00.000Z,,,',
		],
		[
			['"tiers"', { columns: { status: 'tiers' } }],
			['"Gold"', { options: { statusesWithAccess: 'Gold', statusesWithoutAccess: '(empty)' } }],
		],
	],
	[
		"A gym's memberships",
		'Member #,Member Name,Email,Plan,Status,Start Date,End Date,Price',
		[
			'1,Front Desk,a@example.com,Monthly,ACTIVE,2026-01-01,,39.00',
			'2,Cafe Counter,b@example.com,Monthly,ACTIVE,2026-01-01,2026-06-30,39.00',
		],
		[['\'Last Day\': "End Date"', { columns: { status: 'Status', lastDay: 'End Date' } }]],
	],
	[
		"A makerspace's members",
		'customer_email,first_name,last_name,address,start_date,next_payment_date,payment_method,customer_note,subscription_amount,subscription_id,permissions,emergency_contact_first_name,emergency_contact_telephone,tag_id,signup_override',
		[
			'a@example.com,Front,Desk,Arch 1,2026-01-01 10:00:00,2027-01-01 10:00:00,gocardless,,20,SB1,door,Night,+447700900123,17,false',
			'b@example.com,Cafe,Counter,Arch 2,2026-01-01 10:00:00,,gocardless,,20,,,,,,false',
		],
		[
			['"permissions"', { columns: { status: 'permissions' } }],
			['"door"', { options: { statusesWithAccess: 'door', statusesWithoutAccess: '(empty)' } }],
		],
	],
])('%s', (_name, titles, rows, rounds) => {
	test('is set up in at most two rounds', () =>
		withGroup([], async ({ sync, names }) => {
			const settings = {};
			const run = () => sync([titles, ...rows].join('\n'), settings, BY_STATUS);
			for (const [question, answer] of rounds) {
				const { error } = await run();
				expect(`${error?.message} ${error?.description}`).toContain(question);
				Object.assign(settings, answer);
			}
			expect([(await run()).error, names()]).toEqual([undefined, ['a']]);
		}));
});

describe('Email with several columns', () => {
	const file =
		'Name,"Email, home",Work Email\nReception,a@example.com,other@example.com\nCafé,-,b@example.com\n';

	test('takes the first cell that is filled', () =>
		withGroup([], async ({ sync, names }) => {
			const email = /with "(.*?)", of which/.exec((await sync(file)).error.description)[1];
			const { hints } = await sync(file, { columns: { email } });
			expect([names(), hints.join()]).toEqual([
				['a', 'b'],
				expect.stringContaining('"Work Email" as Email'),
			]);
		}));

	test('is refused when one of them has gone', () =>
		withGroup([], async ({ sync }) => {
			const { error } = await sync(file, { columns: { email: 'Work Email, Private Email' } });
			expect(error.message).toContain('has no column named');
		}));
});

test('a row that is about nobody is met with the Filter node, and an unknown status is listed once', () =>
	withGroup(['leaver', 'a'], async ({ sync }) => {
		const rows = [
			['test', 'Active'],
			['a@example.com', 'Active'],
			['b@example.com', 'Gelöst'],
			['c@example.com', 'Gelöst'.normalize('NFD')],
		];
		const { json } = await sync(
			rows.map(([Email, Status]) => ({ Email, Status })),
			{},
			{ ...BY_STATUS, ...CONTINUE },
		);
		expect([0, 4, 2].map((at) => json[at].error)).toEqual([
			expect.stringContaining('Filter node'),
			expect.stringContaining('Filter node'),
			expect.stringContaining('Add "Gelöst" to'),
		]);
	}));

describe('in a club of 300', () => {
	const names = Array.from({ length: 300 }, (_, number) => `p${number}`);
	const planAt = (at) => (at < 27 ? 'London' : at < 210 ? 'Flex' : 'Workshop');
	const night = (change, parameters?) =>
		withPlans(
			Object.fromEntries(names.map((name, at) => [name, planAt(at)])),
			async ({ sync, writes }) => {
				const rows = planRows(...names.map((name, at) => [name, planAt(at)]))
					.map((row, at) => change(row, at))
					.filter(Boolean);
				const result = await sync(rows, parameters, CONTINUE);
				const outcomes = outcomesOf(result);
				return writes().length > 0
					? outcomes.filter((one) => one === 'removed').length
					: outcomes[0];
			},
		);
	const REST_OUT = { options: { statusesWithAccess: 'Active', statusesWithoutAccess: '*' } };
	const within = (from, to, cells) => (row, at) =>
		at >= from && at < to ? cells && { ...row, ...cells } : row;

	test.each([
		[
			'ticks that are empty in 90 rows',
			(row, at) => ({ ...row, Status: at < 100 || at >= 190 ? 'x' : '' }),
			{},
			'TooManyRemovals',
		],
		[
			'90 shifted cells beside a *',
			within(100, 190, { Status: '2026-01-01' }),
			REST_OUT,
			'TooManyRemovals',
		],
		[
			'a renamed plan beside a *, whose old name a former member keeps',
			(row, at) =>
				at === 299 ? { ...row, Status: 'Lapsed' } : within(210, 300, { Plan: 'Atelier' })(row, at),
			{ options: { valuesWithoutGroup: '*' } },
			'WrongList',
		],
		['a plan that was filled down', within(210, 300, { Plan: 'Flex' }), {}, 'WrongList'],
		['a plan that is missing', within(0, 27, undefined), {}, 'WrongList'],
		[
			'100 who cancel and 30 who are missing',
			(row, at) =>
				within(170, 200, undefined)(within(50, 150, { Status: 'canceled' })(row, at), at),
			{},
			'TooManyRemovals',
		],
		['a fifth who cancel', within(100, 160, { Status: 'canceled' }), {}, 60],
		['a fifth who cancel beside a *', within(100, 160, { Status: 'canceled' }), REST_OUT, 60],
		[
			'a fifth whose last day has passed',
			(row, at) => within(100, 160, { Until: '2020-01-31' })({ ...row, Until: '' }, at),
			{ ...REST_OUT, columns: { lastDay: 'Until' } },
			60,
		],
		['a tenth that only * puts out', within(100, 130, { Status: 'Odd' }), REST_OUT, 30],
	])('%s', async (_name, change, parameters, result) => {
		expect(await night(change, parameters)).toBe(result);
	});
});
