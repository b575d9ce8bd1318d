import { NODE_VERSIONS } from '../../nodes/Bold/version';

/** A field's type, an array of one shape, or an object's fields. Any field can also be null. */
export type Shape = 'string' | 'integer' | 'boolean' | [Shape] | { [field: string]: Shape };

const [text, id, number, flag] = ['string', 'integer', 'integer', 'boolean'] as const;

const named = { id, name: text };
const deleted = { deleted: flag };
const tokens = {
	access_token: text,
	refresh_token: text,
	token_type: text,
	expires_in: number,
	expiresAt: text,
};
const newUser = {
	userId: id,
	email: text,
	phone: text,
	created: flag,
	contactConfirmed: flag,
	note: text,
};
const person = {
	id,
	firstName: text,
	lastName: text,
	emailAddress: text,
	phoneNumber: text,
	externalId: text,
	superUser: flag,
};
const user: Shape = { ...person, organizationId: id, userGroups: [named], dateCreated: text };
const userGroup = { ...named, organizationId: id, description: text, externalId: { value: text } };
const hours = { start: text, end: text };
const activation = { deviceId: id, errorCode: text, activationTime: number };

const device = {
	...named,
	type: text,
	model: text,
	organizationId: id,
	timeZone: text,
	batteryLevel: text,
	locked: text,
	gatewayId: id,
	gatewayLastSeen: text,
};

const share: Shape = {
	id,
	deviceId: id,
	deviceGroupId: id,
	sourceName: text,
	userId: id,
	userGroupId: id,
	receiverName: text,
	...hours,
	schedule: [{ dayOfWeek: text, period: { startTime: text, endTime: text }, recurrence: text }],
	permissions: { administrate: flag, remoteActivate: flag, assignKeyfob: flag },
};

const booking = {
	reference: text,
	list: text,
	outcome: text,
	guestName: text,
	userId: id,
	shareId: id,
	deviceId: id,
	deviceGroupId: id,
	...hours,
	accepted: flag,
	sent: flag,
};
const groupList: Shape = [{ userGroupId: id, name: text }];
const move = { groups: groupList, addedToGroups: groupList, removedFromGroups: groupList };
const listed = {
	outcome: text,
	userId: id,
	email: text,
	phone: text,
	name: text,
	externalId: text,
	created: flag,
	note: text,
};
const member = { ...listed, applied: flag, row: number };
const bookingWithLink = { ...booking, url: text, note: text };

/** What each operation gives with its default settings, by resource and operation. */
const SHAPES: Record<string, Record<string, Shape>> = {
	access: {
		check: {
			allowed: flag,
			reason: text,
			explanation: text,
			userId: id,
			deviceId: id,
			shareId: id,
		},
		getAll: {
			userId: id,
			name: text,
			email: text,
			phone: text,
			deviceId: id,
			deviceName: text,
			through: text,
			shareIds: [id],
			...hours,
			hours: text,
			reference: text,
			lastUsed: text,
			flags: [text],
			note: text,
		},
	},
	accessToken: {
		create: {
			accessTokenId: text,
			accessTokenSecret: text,
			clientId: id,
			accountId: id,
			organizationId: id,
			description: text,
			dateExpiration: text,
		},
	},
	account: { get: { id, email: text, personalOrganization: named } },
	authorization: {
		create: { code: text, clientId: id, expiration: text, userId: id, userConfirmed: flag },
	},
	booking: {
		upsert: bookingWithLink,
		cancel: { reference: text, list: text, outcome: text, shareIds: [id] },
		get: booking,
		getAll: booking,
		markSent: { reference: text, list: text, sent: flag, note: text },
		sync: { ...bookingWithLink, title: text, applied: flag },
	},
	device: {
		activate: { ...activation, activated: flag },
		deactivate: { ...activation, deactivated: flag },
		get: device,
		getAll: device,
		update: { deviceId: id, updated: flag },
	},
	deviceGroup: {
		addDevice: { deviceGroupId: id, deviceId: id, added: flag },
		create: { deviceGroupId: id, name: text },
		getAll: { ...named, organizationId: id, location: text },
	},
	event: {
		getAll: {
			event: text,
			time: text,
			deviceId: id,
			deviceName: text,
			userId: id,
			userName: text,
			method: text,
			remote: flag,
			result: text,
			pinName: text,
			tamperKind: text,
			voltageIdle: number,
			voltageUnderLoad: number,
		},
	},
	oauth: { exchangeCode: tokens, getAuthorizationUrl: { url: text, state: text }, refresh: tokens },
	organization: {
		get: { ...named, permissions: {} },
		selfTest: {
			verdict: { onboarding: text, group: text, bookings: text, revoking: text, review: text },
			passed: flag,
			leftBehind: [text],
			signIn: { routeToUse: text },
			routes: [{ step: text, route: text, result: text, detail: text }],
			readings: {},
			autoRemoveDate: text,
			oldestEventDays: number,
			batteryLevels: [text],
			subscription: {},
			version: text,
		},
	},
	share: {
		create: { shareId: id, created: flag, ...hours, note: text },
		createWebKey: { shareId: id, url: text },
		delete: deleted,
		get: share,
		getAll: share,
		revoke: { shareId: id, outcome: text, note: text },
		update: { shareId: id, updated: flag, ...hours, note: text },
	},
	user: {
		create: { ...newUser, invitation: { url: text }, token: text },
		createManaged: newUser,
		delete: deleted,
		get: user,
		getAll: user,
		invite: { userId: id, invited: flag, sendEmail: flag, sendSms: flag },
		revokeAccess: {
			userId: id,
			userIds: [id],
			outcome: text,
			removedFromGroups: groupList,
			revokedShares: [{ shareId: id, sourceName: text, outcome: text }],
			userDeleted: flag,
			blocked: flag,
		},
		setGroups: { userId: id, outcome: text, ...move, note: text },
		update: { userId: id, updated: flag },
		upsert: { ...listed, ...move },
	},
	userGroup: {
		addUser: { userGroupId: id, userId: id, added: flag },
		create: { userGroupId: id, name: text },
		delete: deleted,
		get: { ...userGroup, users: [{ ...person, groupAdmin: flag }] },
		getAll: userGroup,
		removeUser: { userGroupId: id, userId: id, removed: flag },
		sync: member,
		syncMany: { ...member, ...move },
		update: { userGroupId: id, updated: flag },
	},
};

/** One for each version of the node, at the path where n8n looks for it. */
export const PREVIEWS = NODE_VERSIONS.flatMap((version) =>
	Object.entries(SHAPES).flatMap(([resource, operations]) =>
		Object.entries(operations).map(([operation, shape]) => ({
			path: `v${version.toFixed(1)}.0/${resource}/${operation}.json`,
			shape,
		})),
	),
);
