import type { IDataObject } from 'n8n-workflow';
import { contactsOf } from '../../access/people/details';
import { readAll } from '../../api/paging';
import { getUser, type User, userList, USERS } from '../../api/users';
import { externalId, organizationId, search } from '../../form/commonFields';
import { filters, refusingEmptyExpression } from '../../form/field';
import { userId } from '../../form/locators';
import { list, operation } from '../../form/operation';
import { outputFields, shown } from '../../form/output';
import { parseEmail } from '../../input/email';
import { parseLine } from '../../input/simple';
import { contact } from './fields';

export const get = operation({
	name: 'Get',
	value: 'get',
	action: 'Get user',
	description: 'Retrieve one user',
	endpoints: [USERS.get],
	fields: { userId, ...outputFields },
	perform: async (bold, input) => shown(await getUser(bold, input.userId), input, simplified),
});

export const getAll = list({
	action: 'Get many users',
	description: "Retrieve the organization's users",
	endpoint: USERS.list,
	fields: {
		...outputFields,
		...filters({
			search,
			organizationId,
			email: refusingEmptyExpression(contact.email.property, parseEmail),
			externalId: refusingEmptyExpression(externalId.property, parseLine),
		}),
	},
	async read(bold, { organizationId, search, email, externalId }, limit) {
		const keep = (user: User): boolean =>
			(!email || contactsOf(user).email === email) &&
			(!externalId || user.externalId === externalId);
		return await readAll(bold, userList({ organizationId, search }), { limit, keep });
	},
	output: (user, input) => shown(user, input, simplified),
});

function simplified({
	id,
	firstName,
	lastName,
	email,
	phone,
	superUser,
	organizationId,
	raw,
}: User): IDataObject {
	return {
		id,
		firstName,
		lastName,
		emailAddress: email,
		phoneNumber: phone,
		externalId: raw.externalId,
		superUser,
		organizationId,
		userGroups: raw.userGroups,
		dateCreated: raw.dateCreated,
	};
}
