import type { IDataObject } from 'n8n-workflow';
import { parseEmail } from '../../input/email';
import { parseLine } from '../../input/simple';
import { LISTS } from '../../pickers/lists';
import type { Endpoint } from '../../transport/endpoint';
import { objectOf, textIn } from '../../transport/reply';
import { externalId, organizationId, search } from '../shared/commonFields';
import { filters, narrowing } from '../shared/field';
import { userId } from '../shared/locators';
import { list, request } from '../shared/operation';
import { outputFields, shown } from '../shared/output';
import { contact } from './fields';

export const GET_USER: Endpoint = { method: 'GET', path: '/v2/users/{userId}', grade: 'reference' };

export const get = request({
	name: 'Get',
	value: 'get',
	action: 'Get a user',
	description: 'Retrieve one user',
	endpoint: GET_USER,
	fields: { userId, ...outputFields },
	output: (reply, input) => shown(reply.record(), input, simplified),
});

export const getAll = list({
	action: 'Get many users',
	description: "Retrieve the organization's users",
	endpoint: LISTS.users,
	fields: {
		...outputFields,
		...filters({
			search,
			organizationId,
			email: narrowing(contact.email.property, parseEmail),
			externalId: narrowing(externalId.property, parseLine),
		}),
	},
	query: ({ organizationId, search }) => ({ organizationId, search }),
	keep: (user, { email, externalId }) =>
		(!email || textIn(user.emailAddress)?.trim().toLowerCase() === email) &&
		(!externalId || String(user.externalId ?? '') === externalId),
	output: (user, input) => shown(user, input, simplified),
});

function simplified(user: IDataObject): IDataObject {
	return {
		id: user.id ?? null,
		firstName: user.firstName ?? null,
		lastName: user.lastName ?? null,
		emailAddress: user.emailAddress ?? null,
		phoneNumber: user.phoneNumber ?? null,
		externalId: user.externalId ?? null,
		superUser: user.superUser ?? null,
		organizationId: objectOf(user.organization).id ?? null,
		userGroups: user.userGroups ?? null,
		dateCreated: user.dateCreated ?? null,
	};
}
