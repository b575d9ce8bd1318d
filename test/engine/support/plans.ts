import { addGroup, addShare, doorsOf } from '../../sandbox/doors';
import { DOORS } from '../../sandbox/store';
import { contact, CONTINUE, named } from './run';
import { withBold } from './sandbox';

export const PLAN_DOORS = { Flex: DOORS.front, Workshop: DOORS.storage, London: DOORS.london };

/** As `withBold`, with a group and a door for each plan. `members` gives each person's plans. */
export const withPlans = (members, work, readings?) =>
	withBold((world) => {
		const { store, bold } = world;
		const groupOf = Object.fromEntries(
			Object.entries(PLAN_DOORS).map(([plan, door]) => {
				const groupId = addGroup(store, plan);
				addShare(store, { userGroup: { id: groupId } }, { source: { device: { id: door } } });
				return [plan, store.userGroups.get(groupId)];
			}),
		);
		for (const [name, plans] of Object.entries(members)) {
			const userId = store.addUser({ emailAddress: `${name}@example.com` });
			for (const plan of [plans].flat()) groupOf[plan].members.add(userId);
		}
		const groups = { group: Object.keys(PLAN_DOORS).map((plan) => ({ userGroupId: named(plan) })) };
		const userIdOf = (name) => store.contacts.get(`${name}@example.com`);
		/** The plans whose doors open for a person. */
		const plansOf = (name) => plansOfUser(userIdOf(name));
		const plansOfUser = (userId) =>
			Object.keys(PLAN_DOORS).filter((plan) => doorsOf(store, userId).includes(PLAN_DOORS[plan]));
		const listParameters = { groups, groupColumn: 'Plan', dryRun: false };
		const sync = (list, parameters?, settings?) =>
			bold(
				'userGroup.syncMany',
				{ ...listParameters, rowsFrom: Array.isArray(list) ? 'items' : 'file', ...parameters },
				{ settings, ...(Array.isArray(list) ? { items: list } : { file: list }) },
			);
		const setParameters = (name, value) => ({
			groups,
			userId: contact(`${name}@example.com`),
			value,
		});
		const set = (name, value, parameters?) =>
			bold('user.setGroups', { ...setParameters(name, value), ...parameters });
		const personParameters = (externalId, fields) => {
			const { email, phone, value = 'Flex', options, ...additionalFields } = fields;
			return { groups, externalId, email, phone, value, options, additionalFields };
		};
		/** User › Create or Update. It gives the item, also a failed one. */
		const post = async (externalId, fields = {}) =>
			(await bold('user.upsert', personParameters(externalId, fields), { settings: CONTINUE }))
				.json[0];
		return work({
			...world,
			post,
			personParameters,
			plansOfUser,
			groupOf,
			userIdOf,
			plansOf,
			sync,
			set,
			listParameters,
			setParameters,
		});
	}, readings);

export const planRows = (...pairs) =>
	pairs.map(([name, Plan, Status = 'Active']) => ({ Email: `${name}@example.com`, Plan, Status }));
