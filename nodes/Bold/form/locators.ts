import type { INodeProperties } from 'n8n-workflow';
import { parseId } from '../input/simple';
import { type Field, narrowing, required } from './field';
import type { ListSearch } from './pickers';

/** The ID mode has no pattern: n8n would refuse " 42 " or "42.0" before `parseId` sees it. */
export function locator(displayName: string, name: string, list: ListSearch): INodeProperties {
	return {
		displayName,
		name,
		type: 'resourceLocator',
		default: { mode: 'list', value: '' },
		modes: [
			{
				displayName: 'From List',
				name: 'list',
				type: 'list',
				typeOptions: { searchListMethod: list, searchable: true },
			},
			{ displayName: 'By ID', name: 'id', type: 'string', placeholder: 'e.g. 1234' },
		],
	};
}

function choose(...naming: Parameters<typeof locator>): Field<number> {
	return required({ ...locator(...naming), required: true }, parseId);
}

export const userId = choose('User', 'userId', 'searchUsers');
export const userGroupId = choose('User Group', 'userGroupId', 'searchUserGroups');
export const deviceId = choose('Device', 'deviceId', 'searchDevices');
export const deviceGroupId = choose('Device Group', 'deviceGroupId', 'searchDeviceGroups');
export const shareId = choose('Share', 'shareId', 'searchShares');

function idFilter(displayName: string, name: string): Field<number | undefined> {
	return narrowing(
		{ displayName, name, type: 'string', default: '', placeholder: 'e.g. 1234' },
		parseId,
	);
}

export const idFilters = {
	userId: idFilter('User ID', 'userId'),
	userGroupId: idFilter('User Group ID', 'userGroupId'),
	deviceId: idFilter('Device ID', 'deviceId'),
	deviceGroupId: idFilter('Device Group ID', 'deviceGroupId'),
};
