import type {
	ILoadOptionsFunctions,
	INodeListSearchResult,
	INodePropertyOptions,
} from 'n8n-workflow';
import { organizationOr } from '../../api/accounts';
import { deviceGroupList } from '../../api/deviceGroups';
import { deviceList } from '../../api/devices';
import { type Listing, PAGE_SIZE, readAll, readPage } from '../../api/paging';
import type { BoldRecord } from '../../api/record';
import { shareList } from '../../api/shares';
import { userGroupList } from '../../api/userGroups';
import { userList } from '../../api/users';
import { BoldClient } from '../../transport/client';
import { EDITOR_MAX_WAIT_SECONDS, withBold } from '../../transport/host';
import { idOf, isObject } from '../../transport/json';
import { plainLabel, shareLabel, userLabel } from './labels';

type Query = { organizationId?: number; search?: string };

interface Picker<T> {
	list(bold: BoldClient, query: Query): Promise<Listing<T>>;
	label(record: T): string;
	/** Bold cannot search this list, so its labels are searched here. */
	searchesLabels?: boolean;
}

type Search = (
	this: ILoadOptionsFunctions,
	filter?: string,
	paginationToken?: string,
) => Promise<INodeListSearchResult>;

function inOrganization<T>(listOf: (query: Query) => Listing<T>): Picker<T>['list'] {
	return async (bold, { organizationId, search }) =>
		listOf({ organizationId: await organizationOr(bold, organizationId), search });
}

export const listSearch = {
	searchUsers: searchIn({ list: inOrganization(userList), label: userLabel }),
	searchUserGroups: searchIn({ list: inOrganization(userGroupList), label: plainLabel }),
	// Without an organization Bold lists the doors of all that a user administers.
	searchDevices: searchIn({ list: async (_bold, query) => deviceList(query), label: plainLabel }),
	searchDeviceGroups: searchIn({ list: inOrganization(deviceGroupList), label: plainLabel }),
	searchShares: searchIn({
		list: async () => shareList(),
		label: shareLabel,
		searchesLabels: true,
	}),
};

export type ListSearch = keyof typeof listSearch;

export const loadOptions = {
	async getDevices(this: ILoadOptionsFunctions): Promise<INodePropertyOptions[]> {
		const listing = deviceList({ organizationId: chosenOrganization(this) });
		const devices = await withBold(this, (bold) => readAll(bold, listing), EDITOR_MAX_WAIT_SECONDS);
		return choices(devices, plainLabel).sort((a, b) => a.name.localeCompare(b.name));
	},
};

function searchIn<T extends BoldRecord>({ list, label, searchesLabels }: Picker<T>): Search {
	return async function (filter, paginationToken) {
		const search = filter?.trim() || undefined;
		const load = async (bold: BoldClient): Promise<INodeListSearchResult> => {
			const listing = await list(bold, { organizationId: chosenOrganization(this), search });
			if (search && searchesLabels) {
				const keep = (record: T): boolean =>
					label(record).toLowerCase().includes(search.toLowerCase());
				return { results: choices(await readAll(bold, listing, { keep }), label) };
			}
			const [offset = 0, lastFirstId] = paginationToken?.split(':').map(Number) ?? [];
			const page = await readPage(bold, listing, offset, PAGE_SIZE);
			const results = choices(page.filter(isObject).map(listing.read), label);
			const firstId = Number(results[0]?.value);
			// The same page again means that Bold ignores `offset`.
			if (firstId === lastFirstId) return { results: [] };
			const hasMore = page.length >= PAGE_SIZE && results.length > 0;
			return {
				results,
				paginationToken: hasMore ? `${offset + page.length}:${firstId}` : undefined,
			};
		};
		return await withBold(this, load, EDITOR_MAX_WAIT_SECONDS);
	};
}

function choices<T extends BoldRecord>(
	records: T[],
	label: (record: T) => string,
): INodePropertyOptions[] {
	return records
		.filter(({ id }) => id)
		.map((record) => ({ name: label(record), value: record.id }));
}

function chosenOrganization(context: ILoadOptionsFunctions): number | undefined {
	return idOf(
		context.getCurrentNodeParameter('additionalFields.organizationId') ??
			context.getCurrentNodeParameter('filters.organizationId'),
	);
}
