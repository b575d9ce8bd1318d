import type { IDataObject } from 'n8n-workflow';
import { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { Failure } from '../transport/failure';
import {
	flagIn,
	idOf,
	instantIn,
	isObject,
	linkIn,
	objectOf,
	objectsIn,
	textIn,
} from '../transport/json';
import { Reply } from '../transport/reply';
import { given, pick } from './merge';
import type { Listing } from './paging';
import { type BoldRecord, isOf, type Named, namedOf, organizationIdOf, recordOf } from './record';

const SUCCESSOR =
	"Bold may have retired this call. Its likely successor is POST /v2/users: use the operation 'Create'.";

const ONE = { path: '/v2/users/{userId}', grade: 'reference' } as const;

export const USERS = {
	createManaged: {
		method: 'POST',
		path: '/v1/users',
		grade: 'guide',
		expects: 409,
		advice: { 404: SUCCESSOR, 405: SUCCESSOR },
	},
	create: { method: 'POST', path: '/v2/users', grade: 'reference', expects: 409 },
	list: { method: 'GET', path: '/v2/users', grade: 'assumed' },
	get: { method: 'GET', ...ONE },
	update: { method: 'PUT', ...ONE, expects: 409 },
	invite: { method: 'PUT', ...ONE, path: `${ONE.path}/invitation` },
	delete: { method: 'DELETE', ...ONE, grade: 'assumed' },
} satisfies Record<string, Endpoint>;

export interface NameAndContacts {
	firstName?: string;
	lastName?: string;
	email?: string;
	phone?: string;
}

/** A user, a group's member or a share's receiver. Each shows a part of these fields. */
export interface User extends BoldRecord, NameAndContacts {
	externalId?: string;
	organizationId?: number;
	superUser?: boolean;
	/** Whether they are an admin of the group whose members were being read. */
	groupAdmin?: boolean;
	groups?: Named[];
	description?: string;
	remarks?: string;
	autoRemoveAfter?: string;
	/** In milliseconds: when Bold will remove the user. */
	autoRemoveAt?: number;
	/** The person who accepted the invitation. Only a share shows their address and number. */
	account?: NameAndContacts & { id?: number };
	/** Whether someone has taken up the invitation. Undefined when Bold does not say. */
	accepted?: boolean;
	invitation?: { url?: string; expiresAt?: number; isExpired?: boolean };
}

/** The fields of a user that can be written, under the names that Bold gives them. */
export type Profile = {
	firstName?: string;
	lastName?: string;
	emailAddress?: string;
	phoneNumber?: string;
	emailAddressVerify?: boolean;
	phoneNumberVerify?: boolean;
	superUser?: boolean;
	externalId?: string;
	description?: string;
	remarks?: string;
	autoRemoveAfter?: string;
};

const PROFILE: Array<keyof Profile> = [
	'firstName',
	'lastName',
	'emailAddress',
	'phoneNumber',
	'emailAddressVerify',
	'phoneNumberVerify',
	'superUser',
	'externalId',
	'description',
	'remarks',
	'autoRemoveAfter',
];

export type Invitation = {
	language?: string;
	expiration?: string;
	sendEmail?: boolean;
	sendSms?: boolean;
};

export interface NewUser {
	userId: number;
	/** False when Bold already had the person. */
	created: boolean;
	raw: IDataObject;
}

function personOf(raw: IDataObject): NameAndContacts {
	return {
		firstName: textIn(raw.firstName),
		lastName: textIn(raw.lastName),
		email: textIn(raw.emailAddress),
		phone: textIn(raw.phoneNumber),
	};
}

export function userOf(raw: IDataObject): User {
	const account = objectOf(raw.account);
	const hasAccount = Object.keys(account).length > 0;
	const invitation = isObject(raw.invitation) ? raw.invitation : undefined;
	return {
		...recordOf(raw),
		...personOf(raw),
		account: hasAccount ? { id: idOf(account.id), ...personOf(account) } : undefined,
		externalId: textIn(String(raw.externalId ?? '')),
		organizationId: organizationIdOf(raw),
		superUser: flagIn(raw.superUser),
		groupAdmin: flagIn(raw.groupAdmin),
		groups: objectsIn(raw.userGroups)?.map(namedOf),
		description: textIn(raw.description),
		remarks: textIn(raw.remarks),
		autoRemoveAt: instantIn(raw.autoRemoveDate),
		autoRemoveAfter: textIn(raw.autoRemoveAfter),
		accepted: flagIn(raw.registered) ?? (hasAccount || invitation ? hasAccount : undefined),
		invitation: invitation && {
			url: linkIn(invitation),
			expiresAt: instantIn(invitation.expiration),
			isExpired: flagIn(invitation.isExpired),
		},
	};
}

export function fullName({ firstName, lastName }: NameAndContacts): string | undefined {
	return [firstName, lastName].filter(Boolean).join(' ') || undefined;
}

export function personName(person: NameAndContacts): string | undefined {
	return fullName(person) ?? person.email;
}

export function userList(query: { organizationId?: number; search?: string }): Listing<User> {
	return { endpoint: USERS.list, query, read: userOf, fits: isOf(query.organizationId) };
}

export async function getUser(bold: BoldClient, userId: number): Promise<User> {
	return userOf((await bold.send({ endpoint: USERS.get, path: { userId } })).record());
}

export async function findUser(bold: BoldClient, userId: number): Promise<User | undefined> {
	const call = { endpoint: { ...USERS.get, expects: 404 }, path: { userId } };
	const raw = (await bold.send(call)).recordIfAny();
	return raw && userOf(raw);
}

export async function createManagedUser(
	bold: BoldClient,
	{ email, phone }: NameAndContacts,
): Promise<NewUser> {
	const body = { phone, email, managed: true };
	return newUserIn(await bold.send({ endpoint: USERS.createManaged, body }));
}

export async function createUser(
	bold: BoldClient,
	body: Profile & { organizationId?: number; invitation?: Invitation },
	query?: { userGroupId?: number; groupAdmin?: boolean },
): Promise<NewUser> {
	// Without an address or a number, Bold has nothing to recognise a second send by.
	const repeat = (body.emailAddress ?? body.phoneNumber) ? undefined : 'doubles';
	return newUserIn(await bold.send({ endpoint: { ...USERS.create, repeat }, query, body }));
}

/** `user` is the whole record, from `getUser`. Bold may clear what is left out, its unexplained `clientId` too. */
export async function updateUser(bold: BoldClient, user: User, changes: Profile): Promise<void> {
	await putUser(bold, user, given(changes));
}

/** As `updateUser` for the phone alone, which may also be sent as null or left out. */
export async function replacePhone(
	bold: BoldClient,
	user: User,
	phoneNumber?: string | null,
): Promise<void> {
	await putUser(bold, user, { phoneNumber });
}

async function putUser(bold: BoldClient, user: User, changes: IDataObject): Promise<void> {
	const body = { ...pick(user.raw, [...PROFILE, 'clientId']), ...changes };
	const reply = await bold.send({ endpoint: USERS.update, path: { userId: user.id }, body });
	if (reply.status !== 409) return reply.confirm();
	throw new Failure('Bold has another user with this email or phone (409)', {
		status: 409,
		code: 'ContactTaken',
		advice: 'Give this user another one, or change that of the other user first.',
		details: given({ existingUserId: existingUserIn(reply) }),
	});
}

export async function inviteUser(
	bold: BoldClient,
	userId: number,
	body: Invitation & Pick<Profile, 'emailAddress' | 'phoneNumber'>,
): Promise<void> {
	(await bold.send({ endpoint: USERS.invite, path: { userId }, body })).confirm();
}

export async function deleteUser(bold: BoldClient, userId: number): Promise<void> {
	(await bold.send({ endpoint: USERS.delete, path: { userId } })).confirm();
}

function existingUserIn({ body }: Reply): number | undefined {
	const { user, userId, id } = objectOf(body);
	return idOf(objectOf(user).id ?? userId ?? id ?? body);
}

function newUserIn(reply: Reply): NewUser {
	const created = reply.status !== 409;
	const existing = created ? undefined : existingUserIn(reply);
	return {
		userId: existing ?? reply.id('userId'),
		created,
		raw: created ? objectOf(reply.body) : {},
	};
}
