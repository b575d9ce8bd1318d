import { id } from './support/run';

/*
 * One or more cases for every operation: the parameters, each request that Bold must get with its
 * answer, and the output. OWN_ORGANIZATION stands for the lookup that suits the credential.
 */
export const OWN_ORGANIZATION = 'the lookup of organization 7';

const FROM_DAY_TO_FLEX = {
	groups: [{ userGroupId: 8, name: 'Flex' }],
	addedToGroups: [{ userGroupId: 8, name: 'Flex' }],
	removedFromGroups: [{ userGroupId: 9, name: 'Day pass' }],
};
const PAGE = 'offset=0&size=50';
const NO_RIGHTS = {
	permissions: { administrate: false, remoteActivate: false, assignKeyfob: false },
	personalSettings: { notifications: false },
};

const user = {
	id: 42,
	firstName: 'Guest',
	lastName: 'One',
	emailAddress: 'guest@example.com',
	phoneNumber: '+31612345678',
	externalId: 'E-1',
	superUser: false,
};
const storedUser = { ...user, organization: { id: 7 }, remarks: 'Room 4' };
const simpleUser = { ...user, organizationId: 7, userGroups: null, dateCreated: null };

const window = {
	startDate: '2027-07-01',
	startTime: '15:00:00',
	endDate: '2027-07-08',
	endTime: '11:00:00',
};
const monday = {
	dayOfWeek: 'Monday',
	period: { startTime: '09:00:00', endTime: '12:00:00' },
	recurrence: 'Weekly',
};
const storedShare = {
	id: 9,
	source: { device: { id: 3, name: 'Front door' } },
	receiver: { user },
	...window,
	schedule: [monday],
	...NO_RIGHTS,
};
const simpleShare = {
	id: 9,
	deviceId: 3,
	deviceGroupId: null,
	sourceName: 'Front door',
	userId: 42,
	userGroupId: null,
	receiverName: 'Guest One',
	start: '2027-07-01T15:00:00',
	end: '2027-07-08T11:00:00',
	schedule: [monday],
	permissions: NO_RIGHTS.permissions,
};

const lock = { id: 3, name: 'Front door', timeZone: 'Europe/Amsterdam', batteryLevel: 'Good' };
const simpleLock = {
	...lock,
	type: 'Lock',
	model: 'SX33',
	organizationId: 7,
	locked: null,
	gatewayId: 8,
	gatewayLastSeen: '2027-01-01T10:00:00Z',
};
const group = { id: 6, name: 'Cleaners', description: 'Mornings', remarks: 'Key 4' };
const token = { accessTokenId: 'uuid', accessTokenSecret: 'new secret' };

const MARK = 'n8n-booking:1:Loft:B%3A1';
const ALL_SHARES = 'GET /v2/shares?offset=0&size=100';
const ALL_LISTS = [
	OWN_ORGANIZATION,
	[ALL_SHARES, undefined, [storedShare]],
	['GET /v1/user-groups?organizationId=7&includeUsers=true&offset=0&size=100', undefined, []],
	['GET /v1/device-groups?organizationId=7&includeDevices=true&offset=0&size=100', undefined, []],
	['GET /v2/devices?offset=0&size=100', undefined, [{ id: 3, name: 'Front door' }]],
	['GET /v2/users?organizationId=7&offset=0&size=100', undefined, [user]],
];
const OF_THE_BOOKING = `${ALL_SHARES}&externalId=${encodeURIComponent(MARK)}`;
const guestProfile = { firstName: 'Room 4', lastName: MARK, externalId: MARK };
const stay = { ...window, startDate: '2037-07-01', endDate: '2037-07-08' };
const bookedShare = {
	id: 10,
	source: { device: { id: 3 } },
	receiver: {
		user: { id: 43, ...guestProfile, invitation: { url: 'https://example.com/invitation' } },
	},
	...stay,
};
const BOOKING_DETAILS = [
	['GET /v2/users/43', undefined, { id: 43, ...guestProfile }],
	['GET /v2/devices/3', undefined, { id: 3, timeZone: 'Europe/Amsterdam' }],
];
const SENT = 'n8n-booking:1 link=e1fab33e75001728 share=10 sent=yes';
const booking = {
	sent: false,
	reference: 'B:1',
	list: 'Loft',
	outcome: 'unchanged',
	guestName: 'Room 4',
	userId: 43,
	shareId: 10,
	deviceId: 3,
	deviceGroupId: null,
	start: '2037-07-01T15:00:00',
	end: '2037-07-08T11:00:00',
	accepted: false,
};

const NO_BLOCK_GROUP = ['GET /v1/user-groups?organizationId=7&offset=0&size=100', undefined, []];
const NO_USERS = ['GET /v2/users?organizationId=7&offset=0&size=100', undefined, []];
const THE_GROUP = ['GET /v1/user-groups/6', undefined, { ...group, organizationId: 7 }];

/** The first group shows the organization, whose list has them all. */
const readsOf = (...groups) => [
	['GET /v1/user-groups/8', undefined, { id: 8, organizationId: 7 }],
	[
		'GET /v1/user-groups?organizationId=7&includeUsers=true&offset=0&size=100',
		undefined,
		groups.map((one) => ({ organizationId: 7, ...one })),
	],
];
const FLEX_AND_DAY = readsOf(
	{ id: 8, name: 'Flex', users: [] },
	{ id: 9, name: 'Day pass', users: [user] },
);

export const cases = [
	{
		operation: 'accessToken.create',
		only: 'oAuth2',
		parameters: { description: 'n8n' },
		calls: [
			OWN_ORGANIZATION,
			[
				'POST /v1/accounts/5/access-tokens',
				{ organizationId: 7, description: 'n8n' },
				{ ...token, clientId: 77 },
			],
		],
		output: { ...token, clientId: 77, accountId: 5, organizationId: 7 },
	},
	{
		operation: 'accessToken.create',
		only: 'oAuth2',
		parameters: {
			additionalFields: { accountId: '1', organizationId: '2', dateExpiration: '2027-07-01 12:00' },
		},
		timezone: 'Europe/Amsterdam',
		calls: [
			[
				'POST /v1/accounts/1/access-tokens',
				{ organizationId: 2, dateExpiration: '2027-07-01T10:00:00.000Z' },
				token,
			],
		],
		output: { ...token, accountId: 1, organizationId: 2 },
	},
	{
		operation: 'accessToken.create',
		only: 'oAuth2',
		parameters: { description: 'n8n', options: { route: 'apiKeys' } },
		calls: [
			OWN_ORGANIZATION,
			[
				'POST /v1/accounts/5/api-keys',
				{ organizationId: 7, description: 'n8n' },
				{ apiKeyId: 'uuid', apiKeySecret: 'new secret' },
			],
		],
		output: expect.objectContaining(token),
	},
	{
		operation: 'account.get',
		calls: [['GET /v1/account', undefined, { id: 5, email: 'owner@example.com' }]],
		output: { id: 5, email: 'owner@example.com' },
	},
	{
		operation: 'organization.get',
		only: 'accessToken',
		calls: [OWN_ORGANIZATION],
		output: { id: 7 },
	},
	{
		operation: 'organization.get',
		only: 'oAuth2',
		calls: [OWN_ORGANIZATION, ['GET /v1/organizations/7', undefined, { id: 7, name: 'Home' }]],
		output: { id: 7, name: 'Home' },
	},
	{
		operation: 'organization.get',
		parameters: { additionalFields: { organizationId: '2' } },
		calls: [['GET /v1/organizations/2', undefined, { id: 2 }]],
		output: { id: 2 },
	},
	{
		operation: 'authorization.create',
		only: 'accessToken',
		parameters: { userId: id('42') },
		calls: [
			[
				'POST /v2/integrations/77/authorization',
				{ clientId: 77, responseType: 'code', scope: 'platform', allowed: true, userId: 42 },
				{ code: 'abc', clientId: 77, expiration: 'soon', userId: 42 },
			],
		],
		output: { code: 'abc', clientId: 77, expiration: 'soon', userId: 42, userConfirmed: true },
	},
	{
		operation: 'authorization.create',
		only: 'accessToken',
		parameters: { options: { clientId: 'MyApp', withoutUser: true } },
		calls: [
			[
				'POST /v2/integrations/MyApp/authorization',
				{ clientId: 'MyApp', responseType: 'code', scope: 'platform', allowed: true },
				{ code: 'abc' },
			],
		],
		output: {
			code: 'abc',
			clientId: 'MyApp',
			expiration: null,
			userId: null,
			userConfirmed: false,
		},
	},
	{
		operation: 'authorization.create',
		parameters: { userId: id(42), options: { route: 'impersonate', scope: 'read' } },
		calls: [
			[
				'POST /v2/users/42/impersonate',
				{ client: '77', scope: 'read' },
				{ code: 'abc', expiration: 'soon' },
			],
		],
		output: { code: 'abc', clientId: 77, expiration: 'soon', userId: 42, userConfirmed: true },
	},

	{
		operation: 'user.createManaged',
		parameters: {
			email: ' Guest@Example.com',
			phone: '06-12345678',
			options: { defaultCountryCode: '+31' },
		},
		calls: [
			[
				'POST /v1/users',
				{ phone: '+31612345678', email: 'guest@example.com', managed: true },
				{ userId: 42 },
			],
		],
		output: {
			userId: 42,
			email: 'guest@example.com',
			phone: '+31612345678',
			created: true,
			contactConfirmed: true,
			note: null,
		},
	},
	{
		operation: 'user.createManaged',
		parameters: { email: '={{ null }}', phone: '+31612345678' },
		calls: [
			['POST /v1/users', { phone: '+31612345678', managed: true }, { id: 42 }, 409],
			['GET /v2/users/42', undefined, storedUser],
		],
		output: {
			userId: 42,
			email: null,
			phone: '+31612345678',
			created: false,
			contactConfirmed: true,
			note: null,
		},
	},
	{
		operation: 'user.create',
		parameters: {
			email: 'guest@example.com',
			additionalFields: {
				firstName: 'Guest',
				lastName: '',
				externalId: '={{ 1001 }}',
				sendEmail: true,
				language: 'nl-NL',
				userGroupId: id('6'),
				superUser: '={{ "false" }}',
			},
		},
		calls: [
			OWN_ORGANIZATION,
			NO_BLOCK_GROUP,
			[
				'POST /v2/users?userGroupId=6',
				{
					organizationId: 7,
					emailAddress: 'guest@example.com',
					firstName: 'Guest',
					externalId: '1001',
					superUser: false,
					invitation: { language: 'nl', sendEmail: true },
				},
				{ userId: 42, invitation: { url: 'https://example.com/i' } },
			],
		],
		output: {
			userId: 42,
			email: 'guest@example.com',
			phone: null,
			created: true,
			contactConfirmed: true,
			note: null,
			invitation: { url: 'https://example.com/i' },
		},
	},
	{
		operation: 'user.create',
		parameters: { phone: '+31612345678', additionalFields: { organizationId: '2' } },
		calls: [
			['POST /v2/users', { organizationId: 2, phoneNumber: '+31612345678' }, 42, 409],
			['GET /v2/users/42', undefined, storedUser],
		],
		output: {
			userId: 42,
			email: null,
			phone: '+31612345678',
			created: false,
			contactConfirmed: true,
			note: null,
		},
	},
	{
		operation: 'user.get',
		parameters: { userId: id(' 42.0 ') },
		calls: [['GET /v2/users/42', undefined, storedUser]],
		output: simpleUser,
	},
	{
		operation: 'user.getAll',
		parameters: { filters: { search: 'a&b=c', email: 'GUEST@example.com' } },
		calls: [
			OWN_ORGANIZATION,
			[
				`GET /v2/users?organizationId=7&search=a%26b%3Dc&${PAGE}`,
				undefined,
				[{ id: 1 }, storedUser],
			],
		],
		output: simpleUser,
	},
	{
		operation: 'user.update',
		parameters: { userId: id('42'), updateFields: { lastName: 'Two', firstName: '' } },
		calls: [
			['GET /v2/users/42', undefined, storedUser],
			[
				'PUT /v2/users/42',
				{
					firstName: 'Guest',
					lastName: 'Two',
					emailAddress: 'guest@example.com',
					phoneNumber: '+31612345678',
					externalId: 'E-1',
					superUser: false,
					remarks: 'Room 4',
				},
				42,
			],
		],
		output: { userId: 42, updated: true },
	},
	{
		operation: 'user.invite',
		parameters: { userId: id('42') },
		calls: [
			['GET /v2/users/42', undefined, storedUser],
			[
				'PUT /v2/users/42/invitation',
				{
					emailAddress: 'guest@example.com',
					sendEmail: true,
					phoneNumber: '+31612345678',
					sendSms: false,
				},
				{ id: 42 },
			],
		],
		output: { userId: 42, invited: true, sendEmail: true, sendSms: false },
	},
	{
		operation: 'user.invite',
		parameters: { userId: id('42'), additionalFields: { phone: '+31687654321', language: 'en' } },
		calls: [
			[
				'PUT /v2/users/42/invitation',
				{ language: 'en', sendEmail: false, phoneNumber: '+31687654321', sendSms: true },
				{ id: 42 },
			],
		],
		output: { userId: 42, invited: true, sendEmail: false, sendSms: true },
	},
	{
		operation: 'user.revokeAccess',
		parameters: { userId: id('42') },
		calls: [
			['GET /v2/shares?offset=0&size=100', undefined, []],
			['GET /v2/users/42', undefined, { ...storedUser, userGroups: [group] }],
			NO_USERS,
			['DELETE /v1/user-groups/6/users/42', undefined, {}],
			['GET /v2/users/42', undefined, { ...user, userGroups: [] }],
		],
		output: {
			userId: 42,
			userIds: [42],
			outcome: 'revoked',
			removedFromGroups: [{ userGroupId: 6, name: 'Cleaners' }],
			revokedShares: [],
			userDeleted: false,
			blocked: false,
		},
	},
	{
		operation: 'user.delete',
		parameters: { userId: id('42') },
		calls: [
			['GET /v2/users/42', undefined, storedUser],
			NO_BLOCK_GROUP,
			['DELETE /v2/users/42', undefined, {}],
		],
		output: { deleted: true },
	},

	{
		operation: 'userGroup.create',
		parameters: { name: 'Cleaners', additionalFields: { externalId: 'G-1' } },
		calls: [
			OWN_ORGANIZATION,
			[
				'POST /v1/user-groups?organizationId=7',
				{ name: 'Cleaners', externalId: { value: 'G-1' } },
				6,
			],
		],
		output: { userGroupId: 6, name: 'Cleaners' },
	},
	{
		operation: 'userGroup.get',
		parameters: { userGroupId: id('6'), options: { includeUsers: true } },
		calls: [['GET /v1/user-groups/6?includeUsers=true', undefined, group]],
		output: group,
	},
	{
		operation: 'userGroup.getAll',
		parameters: { filters: { search: 'Clean' } },
		calls: [
			OWN_ORGANIZATION,
			[`GET /v1/user-groups?organizationId=7&search=Clean&${PAGE}`, undefined, [group]],
		],
		output: group,
	},
	{
		operation: 'userGroup.update',
		parameters: { userGroupId: id('6'), updateFields: { description: 'Evenings' } },
		calls: [
			['GET /v1/user-groups/6', undefined, group],
			['PUT /v1/user-groups/6', { name: 'Cleaners', description: 'Evenings', remarks: 'Key 4' }, 6],
		],
		output: { userGroupId: 6, updated: true },
	},
	{
		operation: 'userGroup.delete',
		parameters: { userGroupId: id('6') },
		calls: [THE_GROUP, ['DELETE /v1/user-groups/6', undefined, {}]],
		output: { deleted: true },
	},
	{
		operation: 'userGroup.addUser',
		parameters: { userGroupId: id('6'), userId: id('42'), additionalFields: { groupAdmin: true } },
		calls: [
			THE_GROUP,
			NO_BLOCK_GROUP,
			['POST /v1/user-groups/6/users/42?groupAdmin=true', undefined, {}],
		],
		output: { userGroupId: 6, userId: 42, added: true },
	},
	{
		operation: 'userGroup.removeUser',
		parameters: { userGroupId: id('6'), userId: id('42') },
		calls: [THE_GROUP, ['DELETE /v1/user-groups/6/users/42', undefined, {}]],
		output: { userGroupId: 6, userId: 42, removed: true },
	},

	{
		operation: 'share.create',
		parameters: {
			deviceId: id('3'),
			userId: id('42'),
			start: '2027-07-01T13:00:00Z',
			end: '2027-07-08 11:00',
		},
		calls: [
			['GET /v2/devices/3', undefined, lock],
			OWN_ORGANIZATION,
			['GET /v2/shares?offset=0&size=100', undefined, [storedShare]],
			NO_BLOCK_GROUP,
			[
				'POST /v2/shares',
				{
					organizationId: 7,
					source: { deviceId: 3 },
					receiver: { userId: 42 },
					...window,
					...NO_RIGHTS,
				},
				{ shareId: 10, token: 'invitation' },
			],
		],
		output: {
			note: null,
			shareId: 10,
			created: true,
			start: '2027-07-01T15:00:00',
			end: '2027-07-08T11:00:00',
		},
	},
	{
		operation: 'share.create',
		parameters: {
			source: 'deviceGroup',
			deviceGroupId: id('4'),
			receiver: 'userGroup',
			userGroupId: id('6'),
			duration: 'permanent',
			schedule: { periods: [{ days: ['Monday', 'Thursday'], startTime: '9', endTime: '12:00' }] },
			additionalFields: { organizationId: '2', remoteActivate: true },
		},
		calls: [
			['GET /v2/shares?offset=0&size=100', undefined, []],
			THE_GROUP,
			[
				'POST /v2/shares',
				{
					organizationId: 2,
					source: { deviceGroupId: 4 },
					receiver: { userGroupId: 6 },
					schedule: [monday, { ...monday, dayOfWeek: 'Thursday' }],
					...NO_RIGHTS,
					permissions: { ...NO_RIGHTS.permissions, remoteActivate: true },
				},
				{ shareId: 10 },
			],
		],
		output: { note: null, shareId: 10, created: true, start: null, end: null },
	},
	{
		operation: 'share.get',
		parameters: { shareId: id('9') },
		calls: [['GET /v2/shares/9', undefined, storedShare]],
		output: simpleShare,
	},
	{
		operation: 'share.getAll',
		parameters: { filters: { userId: '42', deviceId: '3' } },
		calls: [
			[
				`GET /v2/shares?${PAGE}`,
				undefined,
				[
					{ ...storedShare, id: 1, receiver: { userGroup: { id: 42 } } },
					{ ...storedShare, id: 2, source: { deviceGroup: { id: 3 } } },
					storedShare,
				],
			],
		],
		output: simpleShare,
	},
	{
		operation: 'share.update',
		parameters: { shareId: id('9'), updateFields: { remoteActivate: true } },
		calls: [
			['GET /v2/shares/9', undefined, { ...storedShare, autoRemoveAfter: 'WEEK' }],
			OWN_ORGANIZATION,
			NO_BLOCK_GROUP,
			[
				'PUT /v2/shares/9',
				{
					source: { deviceId: 3 },
					receiver: { userId: 42 },
					...window,
					schedule: [monday],
					...NO_RIGHTS,
					permissions: { ...NO_RIGHTS.permissions, remoteActivate: true },
					autoRemoveAfter: 'WEEK',
				},
				{ shareId: 9 },
			],
		],
		output: {
			note: null,
			shareId: 9,
			updated: true,
			start: simpleShare.start,
			end: simpleShare.end,
		},
	},
	{
		operation: 'share.revoke',
		parameters: { shareId: id('9') },
		calls: [
			['GET /v2/shares/9', undefined, storedShare],
			['DELETE /v2/shares/9', undefined, {}],
			['GET /v2/shares/9', undefined, {}, 404],
		],
		output: { shareId: 9, outcome: 'deleted', note: null },
	},
	{
		operation: 'share.delete',
		parameters: { shareId: id('9') },
		calls: [
			['GET /v2/shares/9', undefined, storedShare],
			['DELETE /v2/shares/9', undefined, ''],
		],
		output: { deleted: true },
	},
	{
		operation: 'share.createWebKey',
		parameters: { shareId: id('9') },
		calls: [
			['GET /v2/shares/9', undefined, storedShare],
			OWN_ORGANIZATION,
			NO_BLOCK_GROUP,
			['POST /v2/shares/9/web-key', undefined, 'https://example.com/key/abc'],
		],
		output: { shareId: 9, url: 'https://example.com/key/abc' },
	},

	{
		operation: 'device.get',
		parameters: { deviceId: id('3') },
		calls: [
			['GET /v2/devices/3', undefined, {}, 404],
			[
				'GET /v1/devices/3',
				undefined,
				{
					...lock,
					organizationId: 7,
					deviceModel: { name: 'SX33', deviceType: { name: 'Lock' } },
					gatewayId: 8,
					gatewayLastSeen: simpleLock.gatewayLastSeen,
				},
			],
		],
		output: simpleLock,
	},
	{
		operation: 'device.getAll',
		parameters: {
			filters: { search: 'Front', deviceType: 'Lock', deviceGroupId: '4', organizationId: '7' },
		},
		calls: [
			[
				'GET /v1/device-groups?organizationId=7&includeDevices=true&offset=0&size=100',
				undefined,
				[{ id: 4, deviceList: [lock] }],
			],
			[
				`GET /v2/devices?organizationId=7&deviceGroupId=4&search=Front&deviceType=Lock&${PAGE}`,
				undefined,
				[
					{ id: 99 },
					{
						...lock,
						owner: { organizationId: 7 },
						model: { name: 'SX33', type: { id: 1, name: 'Lock' } },
						gateway: { id: 8, lastSeen: simpleLock.gatewayLastSeen },
					},
				],
			],
		],
		output: simpleLock,
	},
	{
		operation: 'device.update',
		parameters: { deviceId: id('3'), updateFields: { name: 'Gate', location: 'North' } },
		calls: [
			['PUT /v1/devices/3/name', { name: 'Gate', updateForEverybody: true }, {}],
			['GET /v1/devices/3', undefined, { ...lock, remarks: 'Sticks' }],
			['PUT /v1/devices/3/details', { location: 'North', remarks: 'Sticks' }, {}],
		],
		output: { deviceId: 3, updated: true },
	},
	{
		operation: 'device.activate',
		parameters: { deviceId: id('3') },
		calls: [
			['POST /v1/devices/3/remote-activation', undefined, { errorCode: 'OK', activationTime: 5 }],
		],
		output: { deviceId: 3, errorCode: 'OK', activationTime: 5, activated: true },
	},
	{
		operation: 'device.deactivate',
		parameters: { deviceId: id('3') },
		calls: [['POST /v1/devices/3/remote-deactivation', undefined, { deviceId: 3 }]],
		output: { deviceId: 3, deactivated: true },
	},

	{
		operation: 'deviceGroup.create',
		parameters: { name: 'Ground floor', additionalFields: { location: 'North' } },
		calls: [
			OWN_ORGANIZATION,
			['POST /v1/device-groups?organizationId=7', { name: 'Ground floor', location: 'North' }, 4],
		],
		output: { deviceGroupId: 4, name: 'Ground floor' },
	},
	{
		operation: 'deviceGroup.getAll',
		parameters: { filters: { organizationId: '2' }, options: { includeDevices: true } },
		calls: [
			[
				`GET /v1/device-groups?organizationId=2&includeDevices=true&${PAGE}`,
				undefined,
				[{ id: 4 }],
			],
		],
		output: { id: 4 },
	},
	{
		operation: 'deviceGroup.addDevice',
		parameters: { deviceGroupId: id('4'), deviceId: id('3') },
		calls: [['POST /v1/device-groups/4/devices/3', undefined, true]],
		output: { deviceGroupId: 4, deviceId: 3, added: true },
	},

	{
		operation: 'userGroup.sync',
		parameters: {
			whoGetsAccess: 'everyone',
			userGroupId: id(8),
			dryRun: false,
			options: { updateDetails: false },
		},
		items: [{ Name: 'Guest One', Email: 'Guest@Example.com', Phone: '+31 6 1234 5678' }],
		calls: [
			...readsOf({ id: 8, users: [] }),
			[
				'POST /v1/users',
				{ phone: '+31612345678', email: 'guest@example.com', managed: true },
				{ userId: 42 },
			],
			['POST /v1/user-groups/8/users', [{ userId: 42, groupAdmin: false }], {}],
			['GET /v2/users/42', undefined, { ...user, userGroups: [{ id: 8 }] }],
		],
		output: {
			outcome: 'added',
			applied: true,
			userId: 42,
			email: 'guest@example.com',
			phone: '+31612345678',
			name: 'Guest One',
			externalId: 'E-1',
			created: true,
			row: 1,
			note: null,
		},
	},

	{
		operation: 'access.getAll',
		parameters: { filters: { at: '2027-07-05 10:00' } },
		calls: ALL_LISTS,
		output: {
			userId: 42,
			name: 'Guest One',
			email: 'guest@example.com',
			phone: '+31612345678',
			deviceId: 3,
			deviceName: 'Front door',
			through: 'own share → door Front door',
			shareIds: [9],
			start: '2027-07-01T15:00:00',
			end: '2027-07-08T11:00:00',
			hours: 'Monday 09:00-12:00',
			reference: null,
			lastUsed: null,
			flags: [],
			note: null,
		},
	},
	{
		operation: 'access.check',
		parameters: { userId: id(42), deviceId: id(3), options: { at: '2020-01-01 10:00' } },
		calls: ALL_LISTS,
		output: {
			allowed: false,
			reason: 'notStarted',
			explanation:
				"Guest One cannot open Front door at 2020-01-01 10:00: share 9 (own share → door Front door) starts at 2027-07-01 15:00, for Monday 09:00-12:00. This is from Bold's records: the lock was not asked.",
			userId: 42,
			deviceId: 3,
			shareId: 9,
		},
	},

	{
		operation: 'booking.upsert',
		parameters: {
			reference: 'B:1',
			deviceId: id(3),
			start: '2037-07-01',
			end: '2037-07-08',
			additionalFields: { list: 'Loft', guestName: 'Room 4' },
		},
		calls: [
			[OF_THE_BOOKING, undefined, [storedShare]],
			['GET /v2/devices/3', undefined, { id: 3, owner: { organizationId: 7 } }],
			[
				'POST /v2/users',
				{
					organizationId: 7,
					...guestProfile,
					invitation: { expiration: '2037-10-06T11:00:00.000Z', sendEmail: false, sendSms: false },
				},
				{ userId: 43 },
			],
			[
				'POST /v2/shares',
				{
					organizationId: 7,
					source: { deviceId: 3 },
					receiver: { userId: 43 },
					...stay,
					permissions: NO_RIGHTS.permissions,
				},
				{ shareId: 10 },
			],
			[OF_THE_BOOKING, undefined, [bookedShare]],
		],
		output: { ...booking, outcome: 'created', url: 'https://example.com/invitation', note: null },
	},
	{
		operation: 'booking.cancel',
		parameters: { reference: 'B:1', additionalFields: { list: 'Loft' } },
		calls: [
			[OF_THE_BOOKING, undefined, [bookedShare]],
			['DELETE /v2/shares/10', undefined, {}],
			['GET /v2/shares/10', undefined, { message: 'Not found' }, 404],
			[OF_THE_BOOKING, undefined, []],
			['DELETE /v2/users/43', undefined, {}],
		],
		output: { reference: 'B:1', list: 'Loft', outcome: 'cancelled', shareIds: [10] },
	},
	{
		operation: 'booking.get',
		parameters: { reference: 'B:1', additionalFields: { list: 'Loft' } },
		calls: [[OF_THE_BOOKING, undefined, [bookedShare]], ...BOOKING_DETAILS],
		output: booking,
	},
	{
		operation: 'booking.getAll',
		parameters: { filters: { list: 'Loft' } },
		calls: [[ALL_SHARES, undefined, [storedShare, bookedShare]], ...BOOKING_DETAILS],
		output: booking,
	},
	{
		operation: 'booking.markSent',
		parameters: {
			reference: 'B:1',
			url: 'https://example.com/invitation',
			additionalFields: { list: 'Loft' },
		},
		calls: [
			[OF_THE_BOOKING, undefined, [bookedShare]],
			BOOKING_DETAILS[0],
			['PUT /v2/users/43', { ...guestProfile, description: SENT }, 43],
			['GET /v2/users/43', undefined, { id: 43, description: SENT }],
		],
		output: { reference: 'B:1', list: 'Loft', sent: true, note: null },
	},
	{
		operation: 'booking.sync',
		parameters: {
			list: 'Loft',
			reference: '={{ $json.uid }}',
			deviceId: id(3),
			start: '2037-07-01',
			end: '2037-07-08',
			dryRun: false,
		},
		items: [{ uid: 'B:1' }],
		calls: [[ALL_SHARES, undefined, [storedShare, bookedShare]], ...BOOKING_DETAILS],
		output: {
			...booking,
			url: 'https://example.com/invitation',
			note: null,
			title: null,
			applied: true,
		},
	},

	{
		operation: 'device.activate',
		parameters: { deviceId: id(3), options: { keepActiveUntil: '2037-07-01 17:00' } },
		calls: [
			[
				'GET /v2/devices/3',
				undefined,
				{ id: 3, timeZone: 'Europe/London', features: { keepActiveMode: true } },
			],
			[
				'POST /v1/devices/3/remote-activation?keepActiveUntil=2037-07-01T16:00:00.000Z',
				undefined,
				{ errorCode: 'OK' },
			],
		],
		output: {
			deviceId: 3,
			errorCode: 'OK',
			activated: true,
			keepActiveUntil: '2037-07-01T16:00:00.000Z',
		},
	},

	{
		operation: 'user.setGroups',
		parameters: {
			userId: id(42),
			value: 'flex',
			groups: { group: [{ userGroupId: id(8) }, { userGroupId: id(9), values: 'Day' }] },
		},
		calls: [
			...FLEX_AND_DAY,
			['POST /v1/user-groups/8/users', [{ userId: 42, groupAdmin: false }], {}],
			['GET /v2/users/42', undefined, { id: 42, userGroups: [{ id: 8 }, { id: 9 }, { id: 10 }] }],
			['DELETE /v1/user-groups/9/users', [42], {}],
			['GET /v2/users/42', undefined, { id: 42, userGroups: [{ id: 8 }, { id: 10 }] }],
		],
		output: { userId: 42, outcome: 'moved', ...FROM_DAY_TO_FLEX, note: null },
	},
	{
		operation: 'user.upsert',
		parameters: {
			externalId: 'E-1',
			email: 'Guest@Example.com',
			value: 'Flex',
			groups: { group: [{ userGroupId: id(8) }] },
			additionalFields: { status: 'active', firstName: 'Guest', lastName: 'One' },
		},
		calls: [
			...readsOf({ id: 8, name: 'Flex', users: [] }),
			NO_USERS,
			['POST /v1/users', { email: 'guest@example.com', managed: true }, { userId: 42 }],
			['GET /v2/users/42', undefined, { id: 42, emailAddress: 'guest@example.com', clientId: 77 }],
			[
				'PUT /v2/users/42',
				{
					emailAddress: 'guest@example.com',
					clientId: 77,
					externalId: 'E-1',
					firstName: 'Guest',
					lastName: 'One',
				},
				42,
			],
			['POST /v1/user-groups/8/users', [{ userId: 42, groupAdmin: false }], {}],
			['GET /v2/users/42', undefined, { ...user, phoneNumber: null, userGroups: [{ id: 8 }] }],
		],
		output: {
			outcome: 'added',
			userId: 42,
			email: 'guest@example.com',
			phone: null,
			name: 'Guest One',
			externalId: 'E-1',
			created: true,
			note: null,
			...FROM_DAY_TO_FLEX,
			removedFromGroups: [],
		},
	},
	{
		operation: 'userGroup.syncMany',
		items: [{ email: 'guest@example.com', plan: 'Flex', status: 'Active' }],
		parameters: {
			groupColumn: 'plan',
			dryRun: false,
			groups: { group: [{ userGroupId: id(8) }, { userGroupId: id(9) }] },
		},
		calls: [
			...FLEX_AND_DAY,
			['POST /v1/user-groups/8/users', [{ userId: 42, groupAdmin: false }], {}],
			['GET /v2/users/42', undefined, { ...user, userGroups: [{ id: 8 }, { id: 9 }] }],
			['DELETE /v1/user-groups/9/users', [42], {}],
			['GET /v2/users/42', undefined, { ...user, userGroups: [{ id: 8 }] }],
		],
		output: {
			outcome: 'moved',
			applied: true,
			userId: 42,
			email: 'guest@example.com',
			phone: '+31612345678',
			name: 'Guest One',
			externalId: 'E-1',
			created: false,
			row: 1,
			note: null,
			...FROM_DAY_TO_FLEX,
		},
	},

	{
		operation: 'event.getAll',
		parameters: {
			filters: { from: '2027-07-01', deviceIds: [3, 4], events: ['accessDenied', 'locked'] },
		},
		timezone: 'Europe/Amsterdam',
		calls: [
			[
				`GET /v2/events?from=2027-06-30T22:00:00.000Z&deviceId=3+4&type=DeviceActivation+DeviceLocked&${PAGE}`,
				undefined,
				[
					{ id: 1, type: 'DeviceActivation', result: 'Success', device: lock },
					{ id: 2, type: 'DeviceActivation', result: 'PinInvalid', method: 'Pin', device: lock },
				],
			],
		],
		output: {
			event: 'accessDenied',
			time: null,
			deviceId: 3,
			deviceName: 'Front door',
			userId: null,
			userName: null,
			method: 'Pin',
			remote: false,
			result: 'PinInvalid',
			pinName: null,
			tamperKind: null,
			voltageIdle: null,
			voltageUnderLoad: null,
		},
	},
];
