import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../../scripts/shell';
import { withPlans } from './support/plans';
import { id } from './support/run';

const DESK = { email: 'desk@example.com', firstName: 'Night', lastName: 'Desk' };

test.each([
	['Stripe', 'active trialing past_due', 'incomplete incomplete_expired canceled unpaid paused'],
	[
		'WooCommerce Subscriptions',
		'active pending-cancel',
		'pending on-hold cancelled switched expired',
	],
	[
		'WooCommerce Memberships',
		'active complimentary free_trial pending',
		'cancelled expired paused delayed',
	],
])("the manual's lists for %s settle every status of a subscription", (system, paying, others) =>
	withPlans({}, async ({ post, plansOf }) => {
		const page = readFileSync(join(projectRoot, 'docs/groups.md'), 'utf8');
		const row = page.split('\n').find((line) => line.startsWith(`| ${system} |`));
		const [statusesWithAccess, statusesWithoutAccess] = row
			.split('|')
			.slice(2)
			.map((cell) => cell.replaceAll('`', '').replaceAll(', ', '\n'));
		const options = { statusesWithAccess, statusesWithoutAccess };
		for (const out of others.split(' '))
			for (const status of paying.split(' ')) {
				await post('M-1', { ...DESK, status, options });
				expect([status, plansOf('desk')]).toEqual([status, ['Flex']]);
				await post('M-1', { ...DESK, status: out, options });
				expect([out, plansOf('desk')]).toEqual([out, []]);
			}
	}),
);

test("after a lost phone, the member's doors open for a new user, and not for the old one", () =>
	withPlans({}, async ({ bold, post, plansOfUser }) => {
		const lost = await post('M-1', DESK);
		await bold('user.revokeAccess', { userId: id(lost.userId), options: { deleteUser: true } });
		const { userId } = await post('M-1', DESK);
		expect([plansOfUser(lost.userId), plansOfUser(userId)]).toEqual([[], ['Flex']]);
	}));

test('erasing a former member who was blocked leaves nothing of them at Bold', () =>
	withPlans({}, async ({ store, bold, post }) => {
		const { userId } = await post('M-1', DESK);
		const leaver = { __rl: true, mode: 'externalId', value: 'M-1' };
		await bold('user.revokeAccess', { userId: leaver, options: { block: true } });
		await bold('userGroup.removeUser', {
			userGroupId: { __rl: true, mode: 'name', value: 'Blocked (n8n)' },
			userId: id(userId),
		});
		const { json } = await bold('user.revokeAccess', {
			userId: leaver,
			options: { deleteUser: true },
		});
		expect([json[0].userDeleted, store.users.has(userId)]).toEqual([true, false]);
	}));
