import type { IDataObject } from 'n8n-workflow';
import { parseLine } from '../../input/simple';
import { LISTS } from '../../pickers/lists';
import type { Endpoint } from '../../transport/endpoint';
import { objectOf, personName } from '../../transport/reply';
import { externalId } from '../shared/commonFields';
import { filters, narrowing } from '../shared/field';
import { idFilters, shareId } from '../shared/locators';
import { list, request } from '../shared/operation';
import { outputFields, shown } from '../shared/output';
import { endOf, startOf, termsOf } from './terms';

export const GET_SHARE: Endpoint = {
	method: 'GET',
	path: '/v2/shares/{shareId}',
	grade: 'reference',
};

const PARTIES = Object.keys(idFilters) as Array<keyof typeof idFilters>;

export const get = request({
	name: 'Get',
	value: 'get',
	action: 'Get a share',
	description: 'Retrieve who may open which door, and when',
	endpoint: GET_SHARE,
	fields: { shareId, ...outputFields },
	output: (reply, input) => shown(reply.record(), input, simplified),
});

export const getAll = list({
	action: 'Get many shares',
	description: "Retrieve shares. A user's shares do not include those of their groups.",
	endpoint: LISTS.shares,
	fields: {
		...outputFields,
		...filters({ ...idFilters, externalId: narrowing(externalId.property, parseLine) }),
	},
	query: ({ externalId }) => ({ externalId }),
	keep(share, input) {
		const { source, receiver } = termsOf(share);
		const parties = { ...source, ...receiver };
		return PARTIES.every((party) => !input[party] || input[party] === parties[party]);
	},
	output: (share, input) => shown(share, input, simplified),
});

function simplified(share: IDataObject): IDataObject {
	const terms = termsOf(share);
	const { device, deviceGroup } = objectOf(share.source);
	const { user, userGroup } = objectOf(share.receiver);
	return {
		id: share.id ?? null,
		deviceId: terms.source.deviceId ?? null,
		deviceGroupId: terms.source.deviceGroupId ?? null,
		sourceName: objectOf(device ?? deviceGroup).name ?? null,
		userId: terms.receiver.userId ?? null,
		userGroupId: terms.receiver.userGroupId ?? null,
		receiverName: personName(objectOf(user)) ?? objectOf(userGroup).name ?? null,
		start: startOf(terms) ?? null,
		end: endOf(terms) ?? null,
		schedule: terms.schedule ?? [],
		permissions: terms.permissions ?? null,
	};
}
