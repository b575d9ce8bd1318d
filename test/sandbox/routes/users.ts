import {
	deletion,
	demand,
	find,
	type Json,
	onlyFields,
	page,
	Refusal,
	refuse,
	type Routes,
} from '../http';
import { asUser, inOrganization, newSecret, type Row, type Store } from '../store';

const PROFILE =
	'firstName lastName phoneNumber phoneNumberVerify emailAddress emailAddressVerify description remarks superUser externalId autoRemoveAfter clientId';

export function userRoutes(store: Store): Routes {
	const contactsOf = (user: Json): unknown[] =>
		[user.emailAddress, user.phoneNumber].filter(Boolean);

	function ownersOf(fields: Json): Array<number | undefined> {
		const { emailAddress, phoneNumber } = fields;
		if (store.conflictOn === 'only the email') return [store.contacts.get(emailAddress)];
		if (store.conflictOn !== 'only both')
			return contactsOf(fields).map((contact) => store.contacts.get(contact));
		return [...store.users.values()]
			.filter(
				(user) =>
					contactsOf(user).length > 0 &&
					user.emailAddress === emailAddress &&
					user.phoneNumber === phoneNumber,
			)
			.map(({ id }) => id);
	}

	function refuseKnown(fields: Json, self?: number): void {
		demand(/^(\+[1-9]\d{6,14})?$/.test(String(fields.phoneNumber ?? '')), 'Phone is not E.164');
		const id = ownersOf(fields).find((owner) => owner && owner !== self);
		if (!id) return;
		const bodies = {
			'{userId}': { userId: id },
			'{id}': { id },
			'{user: {id}}': { user: { id } },
			'a bare number': id,
		};
		throw new Refusal({ status: 409, body: bodies[store.readings.conflict] });
	}

	function addUser(fields: Json): number {
		refuseKnown(fields);
		return store.addUser({ ...fields, dateCreated: new Date(Date.now()).toISOString() });
	}

	function forget(id: number): void {
		for (const contact of contactsOf(find(store.users, id))) store.contacts.delete(contact);
	}

	function newInvitation({ expiration }: Json): Json {
		const token = newSecret('invitation');
		return { token, url: `https://example.com/invitation/${token}`, expiration };
	}

	function removalOf({ id, autoRemoveAfter, dateCreated }: Row): string | undefined {
		const days = { WEEK: 7, MONTH: 30, YEAR: 365 }[String(autoRemoveAfter)];
		if (!days) return undefined;
		const ends = [...store.shares.values()].flatMap(({ receiver, endDate }) =>
			Object(receiver).user?.id === id ? String(endDate) : [],
		);
		const from =
			store.readings.autoRemove === 'from the end of access' ? ends.sort().at(-1) : undefined;
		return (
			new Date(Date.parse(from ?? String(dateCreated)) + days * 86_400_000).toJSON() ?? undefined
		);
	}

	function withGroups(user: Row): Json {
		const groups = [...store.userGroups.values()].filter(({ members }) => members.has(user.id));
		return {
			...asUser(user),
			autoRemoveDate: removalOf(user),
			userGroups: store.hidesGroupsOfUsers
				? undefined
				: groups.map(({ id, name }) => ({ id, name })),
		};
	}

	return {
		'POST /v1/users': ({ body, caller }) => {
			onlyFields(body, 'phone email managed');
			demand(body.managed === true && (body.email || body.phone), 'Not a managed user');
			const contacts = { emailAddress: body.email, phoneNumber: body.phone };
			const isHidden = store.readings.managedContacts !== 'shown';
			const unshown = isHidden ? { unshown: Object.keys(contacts) } : {};
			const isPersonal = store.makesPersonalUsers && caller.kind === 'bearer';
			const home = isPersonal ? { organizationId: store.personalOrganizationId } : {};
			return { userId: addUser({ ...contacts, ...unshown, ...home, madeBy: caller.via }) };
		},
		'POST /v2/users': ({ body, query }) => {
			onlyFields(body, `${PROFILE} organizationId invitation`);
			demand(body.organizationId, 'organizationId is required');
			const invitation = newInvitation(Object(body.invitation));
			const renamed =
				store.readings.receiverName !== 'as written' && /^n8n-booking/.test(String(body.lastName));
			const userId = addUser({
				...body,
				invitation,
				...(renamed && { lastName: 'Renamed' }),
			});
			if (query.userGroupId) find(store.userGroups, Number(query.userGroupId)).members.add(userId);
			return { userId, invitation: { url: invitation.url }, token: invitation.token };
		},
		'GET /v2/users': (request) => {
			if (store.readings.userList === '404') refuse(404, 'NoRoute', 'No such call');
			const search = store.userSearch === 'ignored' ? '' : request.query.search?.toLowerCase();
			const isFound = ({ firstName, lastName, emailAddress }: Json): boolean =>
				[firstName, lastName, store.userSearch !== 'name' && emailAddress].some((text) =>
					String(text || '')
						.toLowerCase()
						.includes(search ?? ''),
				);
			const users = inOrganization(store.users.values(), request.query);
			const query = { ...request.query, search: '' };
			return page(search ? users.filter(isFound) : users, { ...request, query }).map(withGroups);
		},
		'GET /v2/users/#': (_request, id) => withGroups(find(store.users, id)),
		'PUT /v2/users/#': ({ body }, id) => {
			onlyFields(body, PROFILE);
			if (body.phoneNumber === null) {
				demand(store.nullPhone !== '400', 'The phone is not valid');
				const { phoneNumber } = find(store.users, id);
				body = { ...body, phoneNumber: store.nullPhone === 'keeps it' ? phoneNumber : undefined };
			}
			const isTaken = ownersOf(body).some((owner) => owner && owner !== id);
			demand(!isTaken || store.takenContact !== '400', 'The user is not valid');
			if (store.takenContact === '409') refuseKnown(body, id);
			const unshown = (find(store.users, id).unshown as string[] | undefined)?.filter(
				(name) => !body[name],
			);
			const kept = Object.entries(find(store.users, id)).filter(
				([name]) =>
					store.readings.put === 'keeps' ||
					!PROFILE.split(' ').includes(name) ||
					unshown?.includes(name),
			);
			forget(id);
			const user = { ...Object.fromEntries(kept), ...body, ...(unshown && { unshown }), id };
			store.users.set(id, user);
			for (const contact of contactsOf(user)) store.contacts.set(contact, id);
			return id;
		},
		'PUT /v2/users/#/invitation': ({ body }, id) => {
			onlyFields(body, 'language expiration emailAddress sendEmail phoneNumber sendSms');
			find(store.users, id).invitation = newInvitation(body);
			return { id };
		},
		'DELETE /v2/users/#': (_request, id) =>
			deletion(store.readings.deleteUser, () => {
				forget(id);
				store.users.delete(id);
				for (const { members } of store.userGroups.values()) members.delete(id);
			}),
	};
}
