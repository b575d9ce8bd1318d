import { eventOf } from '../../nodes/Bold/api/events';
import { classify, outputOf } from '../../nodes/Bold/events/event';

test.each([
	[{ type: 'DeviceActivation', result: 'Success' }, 'activated'],
	[{ type: 'DeviceActivation', result: 'PinInvalid' }, 'accessDenied'],
	[{ type: 'DeviceActivation', result: 'SomethingNew' }, 'accessDenied'],
	[{ type: 'DeviceActivation' }, 'other'],
	[{ type: 'DeviceDeactivation' }, 'deactivated'],
	[{ type: 'DeviceLocked', status: 'Locked' }, 'locked'],
	[{ type: 'DeviceLocked', status: 'Unlocked' }, 'unlocked'],
	[{ type: 'DeviceLocked' }, 'other'],
	[{ type: 'DeviceTamperVibration' }, 'tamper'],
	[{ type: 'DeviceTamperRotations' }, 'tamper'],
	[{ type: 'DeviceTamperFaultyPin' }, 'tamper'],
	[{ type: 'DeviceStatus' }, 'status'],
	[{ type: 'constructor' }, 'other'],
	[{}, 'other'],
])('%j is %s', (event, name) => expect(classify(eventOf(event))).toBe(name));

test.each([
	[{ user: { id: 4, firstName: 'Guest', lastName: 'One' } }, { userId: 4, userName: 'Guest One' }],
	[
		{ triggeredBy: { userId: 4, emailAddress: 'a@example.com' } },
		{ userId: 4, userName: 'a@example.com' },
	],
	[{ account: { id: 9, firstName: 'Guest' } }, { userId: null, userName: 'Guest' }],
	[
		{ user: null, device: 'x' },
		{ userId: null, userName: null, deviceId: null, remote: false },
	],
	[
		{ result: 'PinInvalid', pinName: 'Cleaners' },
		{ result: 'PinInvalid', pinName: 'Cleaners', tamperKind: null },
	],
	[{ type: 'DeviceTamperVibration' }, { tamperKind: 'vibration' }],
	[{ type: 'DeviceTamperRotations' }, { tamperKind: 'rotations' }],
	[{ type: 'DeviceTamperFaultyPin' }, { tamperKind: 'faultyPin' }],
	[
		{ voltageIdle: 3050, voltageUnderLoad: 2800 },
		{ voltageIdle: 3050, voltageUnderLoad: 2800 },
	],
	[{ remoteActivation: {} }, { remote: true }],
	[{ connect: { id: 8 } }, { remote: true }],
	[{ remoteActivation: false, connect: null }, { remote: false }],
])('%j is shown with %j', (event, fields) =>
	expect(outputOf(eventOf(event), true)).toMatchObject(fields),
);

test("Bold's own event loses only door secrets", () => {
	const event = { type: 'New', pinName: 'Cleaners', device: { id: 3, webKey: 'hush' } };
	expect(outputOf(eventOf(event), false)).toEqual({ ...event, device: { id: 3 }, event: 'other' });
});
