import { randomBytes, randomUUID } from 'node:crypto';
import type { Caller, Json } from './http';
import { type CONFLICTS, defaultReadings, type TAKEN_CONTACTS } from './readings';

export const ACCOUNT_ID = 5;
export const ORGANIZATION_ID = 7;
export const DOORS = { front: 101, storage: 102, london: 103 };

export type Row = Json & { id: number };

export interface Client {
	clientId: string;
	clientSecret: string;
	redirectUri: string;
}

export interface Grant {
	clientId: string;
	userId?: number;
}

export function organizationOf(record: Json): number {
	return Number(record.organizationId ?? Object(record.organization).id ?? ORGANIZATION_ID);
}

/** The records of the organization that a request names, or all of them. */
export function inOrganization<T extends Json>(records: Iterable<T>, query: Json): T[] {
	const wanted = Number(query.organizationId);
	return [...records].filter((record) => !wanted || organizationOf(record) === wanted);
}

/** A user without the contacts that Bold does not show until a PUT has written them. */
export function withoutUnshown({ unshown = [], ...user }: Json = {}): Json {
	return Object.fromEntries(
		Object.entries(user).filter(([name]) => !(unshown as string[]).includes(name)),
	);
}

/** Outside a share, Bold shows only the ID and name of a user's account. */
export function asUser(user: Json | undefined): Json {
	const { id, firstName, lastName } = Object(user?.account);
	return { ...withoutUnshown(user), account: id && { id, firstName, lastName } };
}

export const newSecret = (kind: string): string => `${kind}-${randomBytes(16).toString('hex')}`;

/** All that the sandbox remembers. Tests read and change it directly. */
export class Store {
	readings = defaultReadings();
	/** Which contacts must match for Bold to answer a new user with a 409. The self-test does not look. */
	conflictOn: (typeof CONFLICTS)[number] = 'the email or the phone';
	takenContact: (typeof TAKEN_CONTACTS)[number] = '409';
	/** What a PUT of a user does with null for a phone. */
	nullPhone: 'clears it' | 'keeps it' | '400' = 'clears it';
	/** What the search of users looks at. */
	userSearch: 'name and email' | 'name' | 'ignored' = 'name and email';
	/** A subscription without groups may have their list refused. */
	refusesGroups = false;
	/** Whether a person's sign-in makes managed users in their personal organization. */
	makesPersonalUsers = false;
	/** Any field can vanish from Bold's replies, and this one decides about access. */
	hidesGroupsOfUsers = false;
	personalOrganizationId = ORGANIZATION_ID;
	/** The subscription's flags. */
	permissions: Json = { webKeys: true, userGroups: true, eventWebhooks: true, integration: true };

	readonly clients = new Map<string, Client>();
	readonly accessTokens = new Map<string, { secret: string; organizationId: number }>();
	readonly codes = new Map<string, Grant>();
	readonly refreshTokens = new Map<string, Grant & { bearer: string }>();
	readonly bearers = new Map<string, Caller>();

	readonly users = new Map<number, Row>();
	/** User IDs by email address and by phone number. */
	readonly contacts = new Map<unknown, number>();
	readonly userGroups = new Map<number, Row & { members: Set<number>; admins?: Set<number> }>();
	readonly deviceGroups = new Map<number, Row & { members: Set<number> }>();
	readonly shares = new Map<number, Row>();
	readonly webhooks = new Map<number, Row>();
	readonly events: Row[] = [];
	readonly devices = new Map<number, Row>(
		[
			{ id: DOORS.front, name: 'Front door', timeZone: 'Europe/Amsterdam', gatewayId: 201 },
			{ id: DOORS.storage, name: 'Storage room', timeZone: 'Europe/Amsterdam' },
			{ id: DOORS.london, name: 'London office', timeZone: 'Europe/London', gatewayId: 202 },
		].map((device) => [device.id, device]),
	);

	private lastId = 1000;

	nextId(): number {
		return ++this.lastId;
	}

	add<T extends Json>(records: Map<number, T & { id: number }>, fields: T): number {
		const id = this.nextId();
		records.set(id, { ...fields, id });
		return id;
	}

	addUser(fields: Json): number {
		const id = this.add(this.users, { organization: { id: organizationOf(fields) }, ...fields });
		for (const contact of [fields.emailAddress, fields.phoneNumber]) {
			if (contact) this.contacts.set(contact, id);
		}
		return id;
	}

	addClient(redirectUri: string): Client {
		const client = {
			clientId: String(this.nextId()),
			clientSecret: newSecret('client'),
			redirectUri,
		};
		this.clients.set(client.clientId, client);
		return client;
	}

	addAccessToken(organizationId = ORGANIZATION_ID): {
		accessTokenId: string;
		accessTokenSecret: string;
	} {
		const token = { accessTokenId: randomUUID(), accessTokenSecret: newSecret('secret') };
		this.accessTokens.set(token.accessTokenId, { secret: token.accessTokenSecret, organizationId });
		return token;
	}

	addCode(grant: Grant): string {
		const code = newSecret('code');
		this.codes.set(code, grant);
		return code;
	}

	signIn({ clientId, userId }: Grant): Json {
		const [bearer, refresh] = [newSecret('access'), newSecret('refresh')];
		this.bearers.set(bearer, {
			kind: 'bearer',
			via: clientId,
			organizationId: ORGANIZATION_ID,
			userId,
		});
		this.refreshTokens.set(refresh, { clientId, userId, bearer });
		return {
			access_token: bearer,
			refresh_token: refresh,
			token_type: 'Bearer',
			expires_in: 86400,
		};
	}

	/** Lets every OAuth access token expire. Their refresh tokens still work. */
	expireBearers(): void {
		this.bearers.clear();
	}
}
