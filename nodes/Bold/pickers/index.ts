import type {
	IDataObject,
	ILoadOptionsFunctions,
	INodeListSearchResult,
	INodePropertyOptions,
} from 'n8n-workflow';
import type { BoldClient } from '../transport/client';
import type { Endpoint } from '../transport/endpoint';
import { EDITOR_MAX_WAIT_SECONDS, withBold } from '../transport/host';
import { organizationOr } from '../transport/identity';
import { PAGE_SIZE, readAll, readPage } from '../transport/paging';
import { idOf, isObject } from '../transport/reply';
import { plainLabel, shareLabel, userLabel } from './labels';
import { LISTS } from './lists';

interface Picker {
	endpoint: Endpoint;
	label(record: IDataObject): string;
	/** The query for the typed text. Without one, the labels are searched here. */
	query?(bold: BoldClient, search?: string, organizationId?: number): Promise<IDataObject>;
}

type Search = (
	this: ILoadOptionsFunctions,
	filter?: string,
	paginationToken?: string,
) => Promise<INodeListSearchResult>;

const inOrganization: Picker['query'] = async (bold, search, given) => ({
	organizationId: await organizationOr(bold, given),
	search,
});

export const listSearch = {
	searchUsers: searchIn({ endpoint: LISTS.users, label: userLabel, query: inOrganization }),
	searchUserGroups: searchIn({
		endpoint: LISTS.userGroups,
		label: plainLabel,
		query: inOrganization,
	}),
	// Without an organization Bold lists the doors of all that a user administers.
	searchDevices: searchIn({
		endpoint: LISTS.devices,
		label: plainLabel,
		query: async (_bold, search, organizationId) => ({ organizationId, search }),
	}),
	searchDeviceGroups: searchIn({
		endpoint: LISTS.deviceGroups,
		label: plainLabel,
		query: inOrganization,
	}),
	searchShares: searchIn({ endpoint: LISTS.shares, label: shareLabel }),
};

export type ListSearch = keyof typeof listSearch;

export const loadOptions = {
	async getDevices(this: ILoadOptionsFunctions): Promise<INodePropertyOptions[]> {
		const call = { endpoint: LISTS.devices, query: { organizationId: chosenOrganization(this) } };
		const devices = await withBold(this, (bold) => readAll(bold, call), EDITOR_MAX_WAIT_SECONDS);
		return choices(devices, plainLabel).sort((a, b) => a.name.localeCompare(b.name));
	},
};

function searchIn({ endpoint, label, query }: Picker): Search {
	return async function (filter, paginationToken) {
		const search = filter?.trim() || undefined;
		const load = async (bold: BoldClient): Promise<INodeListSearchResult> => {
			if (search && !query) {
				const keep = (record: IDataObject): boolean =>
					label(record).toLowerCase().includes(search.toLowerCase());
				return { results: choices(await readAll(bold, { endpoint }, { keep }), label) };
			}
			const [offset = 0, lastFirstId] = paginationToken?.split(':').map(Number) ?? [];
			const call = { endpoint, query: await query?.(bold, search, chosenOrganization(this)) };
			const page = await readPage(bold, call, offset, PAGE_SIZE);
			const results = choices(page.filter(isObject), label);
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

function choices(records: IDataObject[], label: Picker['label']): INodePropertyOptions[] {
	return records
		.filter(({ id }) => idOf(id))
		.map((record) => ({ name: label(record), value: Number(record.id) }));
}

function chosenOrganization(context: ILoadOptionsFunctions): number | undefined {
	return idOf(
		context.getCurrentNodeParameter('additionalFields.organizationId') ??
			context.getCurrentNodeParameter('filters.organizationId'),
	);
}
