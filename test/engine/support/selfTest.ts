import { addGroup, addShare } from '../../sandbox/doors';
import { DOORS } from '../../sandbox/store';
import { withBold } from './sandbox';

export const WITH_SIGN_IN = { options: { redirectUri: 'app://signed-in' } };
const ago = (days) => new Date(Date.now() - days * 86_400_000).toJSON();
const SECRET_OR_PERSONAL = /[0-9a-f]{32}|resident|owner@|4711|front door/i;

/** An organization with a resident, whose records the self-test must leave as they are. */
export const withSelfTest = (work, readings = {}) =>
	withBold(async (world) => {
		const { sandbox, store, bold } = world;
		const resident = store.addUser({ firstName: 'Resident', emailAddress: 'resident@example.com' });
		const share = addShare(store, { user: { id: resident } });
		addGroup(store, 'Residents', [resident]);
		Object.assign(store.devices.get(DOORS.front), {
			batteryLevel: 'Good',
			settings: { backupPin1: '4711' },
		});
		for (const days of [40.5, 6.5]) await sandbox.report({ type: 'DeviceStatus', time: ago(days) });
		const records = () => structuredClone([store.users, store.shares, store.userGroups]);
		const selfTest = async (parameters = WITH_SIGN_IN, more = {}) => {
			const { json, error } = await bold('organization.selfTest', parameters, more);
			expect([error, json.length]).toEqual([undefined, 1]);
			expect(JSON.stringify(json)).not.toMatch(SECRET_OR_PERSONAL);
			return json[0];
		};
		return await work({ ...world, share, records, selfTest });
	}, readings);
