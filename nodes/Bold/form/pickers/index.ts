import type {
	ILoadOptionsFunctions,
	INodeListSearchResult,
	INodePropertyOptions,
} from 'n8n-workflow';
import { ifNoUserList, readDirectory } from '../../access/lookups/directory';
import { organizationOr } from '../../api/accounts';
import { deviceGroupList } from '../../api/deviceGroups';
import { deviceList } from '../../api/devices';
import { organizationOfLocks } from '../../api/locks';
import { type Listing, mayBeFull, PAGE_SIZE, readAll, readPage } from '../../api/paging';
import type { BoldRecord } from '../../api/record';
import { shareList } from '../../api/shares';
import { userGroupList } from '../../api/userGroups';
import { userList } from '../../api/users';
import { BoldClient } from '../../transport/client';
import { EDITOR_MAX_WAIT_SECONDS, withBold } from '../../transport/host';
import { idOf, objectOf } from '../../transport/json';
import { plainLabel, shareLabel, userLabel } from './labels';

type Query = { organizationId?: number; search?: string };

/** What the form holds so far. */
type Chosen = Query & { deviceId?: number };

interface Picker<T> {
	list(bold: BoldClient, chosen: Chosen): Promise<Listing<T>>;
	label(record: T): string;
	/** Bold cannot search this list, so its labels are searched here. */
	searchesLabels?: boolean;
	/** Gives the records in another way, if Bold turns out not to have this list. */
	fallback?(bold: BoldClient, organizationId?: number): Promise<T[]>;
}

type Search = (
	this: ILoadOptionsFunctions,
	filter?: string,
	paginationToken?: string,
) => Promise<INodeListSearchResult>;

function inOrganization<T>(listOf: (query: Query) => Listing<T>): Picker<T>['list'] {
	return async (bold, { organizationId, deviceId, search }) => {
		const ofLocks =
			organizationId ?? (await organizationOfLocks(bold, { deviceId }).catch(() => undefined));
		return listOf({ organizationId: await organizationOr(bold, ofLocks), search });
	};
}

export const listSearch = {
	searchUsers: searchIn({
		list: inOrganization(userList),
		label: userLabel,
		fallback: async (bold, organizationId) => (await readDirectory(bold, organizationId)).records,
	}),
	searchUserGroups: searchIn({ list: inOrganization(userGroupList), label: plainLabel }),
	// Without an organization Bold lists the doors of all that a user administers.
	searchDevices: searchIn({
		list: async (_bold, { organizationId, search }) => deviceList({ organizationId, search }),
		label: plainLabel,
	}),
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

function searchIn<T extends BoldRecord>(picker: Picker<T>): Search {
	const { list, label, searchesLabels, fallback } = picker;
	return async function (filter, paginationToken) {
		const search = filter?.trim() || undefined;
		const organizationId = chosenOrganization(this);
		const device = objectOf(this.getCurrentNodeParameter('deviceId'));
		const deviceId = device.mode === 'name' ? undefined : idOf(device.value);
		const keep = (record: T): boolean =>
			label(record)
				.toLowerCase()
				.includes(search?.toLowerCase() ?? '');

		const load = async (bold: BoldClient): Promise<INodeListSearchResult> => {
			const listing = await list(bold, { organizationId, deviceId, search });
			if (search && searchesLabels) {
				return { results: choices(await readAll(bold, listing, { keep }), label) };
			}
			const page = await nextPage(bold, listing, label, paginationToken).catch(
				fallback && ifNoUserList,
			);
			return (
				page ?? {
					results: choices((await fallback?.(bold, organizationId))?.filter(keep) ?? [], label),
				}
			);
		};
		return await withBold(this, load, EDITOR_MAX_WAIT_SECONDS);
	};
}

async function nextPage<T extends BoldRecord>(
	bold: BoldClient,
	listing: Listing<T>,
	label: (record: T) => string,
	paginationToken?: string,
): Promise<INodeListSearchResult> {
	const [offset = 0, lastFirstId] = paginationToken?.split(':').map(Number) ?? [];
	const page = (await readPage(bold, listing, offset, PAGE_SIZE)).map(listing.read);
	// The same page again means that Bold ignores `offset`.
	if (page.length === 0 || page[0].id === lastFirstId) return { results: [] };
	return {
		results: choices(
			page.filter((record) => listing.fits?.(record) ?? true),
			label,
		),
		paginationToken: mayBeFull(page) ? `${offset + page.length}:${page[0].id}` : undefined,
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
