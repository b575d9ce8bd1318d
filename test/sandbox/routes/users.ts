import { demand, find, type Json, onlyFields, page, Refusal, type Routes } from '../http';
import { newSecret, ORGANIZATION_ID, type Store } from '../store';

const PROFILE =
	'firstName lastName phoneNumber phoneNumberVerify emailAddress emailAddressVerify description remarks superUser externalId autoRemoveAfter';

export function userRoutes(store: Store): Routes {
	const contactsOf = (user: Json): unknown[] =>
		[user.emailAddress, user.phoneNumber].filter(Boolean);

	function addUser(fields: Json): number {
		demand(/^(\+[1-9]\d{6,14})?$/.test(String(fields.phoneNumber ?? '')), 'Phone is not E.164');
		const userId = contactsOf(fields)
			.map((contact) => store.contacts.get(contact))
			.find(Boolean);
		if (userId) throw new Refusal({ status: 409, body: { userId } });
		const id = store.add(store.users, { ...fields, organization: { id: ORGANIZATION_ID } });
		for (const contact of contactsOf(fields)) store.contacts.set(contact, id);
		return id;
	}

	function forget(id: number): void {
		for (const contact of contactsOf(find(store.users, id))) store.contacts.delete(contact);
	}

	return {
		'POST /v1/users': ({ body, caller }) => {
			onlyFields(body, 'phone email managed');
			demand(body.managed === true && (body.email || body.phone), 'Not a managed user');
			return {
				userId: addUser({ emailAddress: body.email, phoneNumber: body.phone, madeBy: caller.via }),
			};
		},
		'POST /v2/users': ({ body, query }) => {
			onlyFields(body, `${PROFILE} organizationId invitation`);
			demand(body.organizationId, 'organizationId is required');
			const token = newSecret('invitation');
			const invitation = { token, url: `https://example.com/invitation/${token}` };
			const userId = addUser({ ...body, invitation });
			if (query.userGroupId) find(store.userGroups, Number(query.userGroupId)).members.add(userId);
			return { userId, invitation: { url: invitation.url }, token };
		},
		'GET /v2/users': (request) => page(store.users.values(), request),
		'GET /v2/users/#': (_request, id) => find(store.users, id),
		// Like every PUT here, it clears what is left out: the harsher reading of the reference.
		'PUT /v2/users/#': ({ body }, id) => {
			onlyFields(body, PROFILE);
			const { organization, invitation } = find(store.users, id);
			forget(id);
			store.users.set(id, { ...body, id, organization, invitation });
			for (const contact of contactsOf(body)) store.contacts.set(contact, id);
			return id;
		},
		'PUT /v2/users/#/invitation': ({ body }, id) => {
			onlyFields(body, 'language expiration emailAddress sendEmail phoneNumber sendSms');
			return { id: find(store.users, id).id };
		},
		'DELETE /v2/users/#': (_request, id) => {
			forget(id);
			store.users.delete(id);
			return {};
		},
	};
}
