import type { IDataObject } from 'n8n-workflow';
import { sharesOfExternalId } from '../../access/lookups/filters';
import { readAll } from '../../api/paging';
import { getShare, type Share, shareList, SHARES } from '../../api/shares';
import { personName } from '../../api/users';
import { externalId } from '../../form/commonFields';
import { filters, refusingEmptyExpression } from '../../form/field';
import { idFilters, shareId } from '../../form/locators';
import { list, operation } from '../../form/operation';
import { outputFields, shown } from '../../form/output';
import { parseLine } from '../../input/simple';

const PARTIES = Object.keys(idFilters) as Array<keyof typeof idFilters>;

export const get = operation({
	name: 'Get',
	value: 'get',
	action: 'Get share',
	description: 'Retrieve one share: who may open which door, and when',
	endpoints: [SHARES.get],
	fields: { shareId, ...outputFields },
	perform: async (bold, input) => shown(await getShare(bold, input.shareId), input, simplified),
});

export const getAll = list({
	action: 'Get many shares',
	description: "Retrieve shares. A user's shares do not include those of their groups.",
	endpoint: SHARES.list,
	fields: {
		...outputFields,
		...filters({
			...idFilters,
			externalId: refusingEmptyExpression(externalId.property, parseLine),
		}),
	},
	async read(bold, input, limit) {
		const keep = ({ terms }: Share): boolean => {
			const parties = { ...terms.source, ...terms.receiver };
			return PARTIES.every((party) => !input[party] || input[party] === parties[party]);
		};
		if (!input.externalId) return await readAll(bold, shareList(), { limit, keep });
		return (await sharesOfExternalId(bold, input.externalId)).filter(keep).slice(0, limit);
	},
	output: (share, input) => shown(share, input, simplified),
});

function simplified({ id, terms, door, user, userGroup, start, end }: Share): IDataObject {
	return {
		id,
		...terms.source,
		sourceName: door?.name,
		...terms.receiver,
		receiverName: (user && personName(user)) ?? userGroup?.name,
		start,
		end,
		schedule: terms.schedule ?? [],
		permissions: terms.permissions,
	};
}
