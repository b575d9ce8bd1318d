import type { INodeProperties, INodePropertyMode } from 'n8n-workflow';
import { idByName } from '../access/lookups/names';
import type { Details } from '../access/people/details';
import { userByContact } from '../access/people/userByContact';
import { asContacts, sameUsersOnRetry } from '../access/retries';
import { parseContact } from '../input/contact';
import { parseId, parsePersonId } from '../input/simple';
import { cellText, ifReadable } from '../input/value';
import { countryOption } from './commonFields';
import {
	type FieldInput,
	type Field,
	type Fields,
	notOnlyTypedText,
	refusingEmptyExpression,
	required,
} from './field';
import { Lookup } from './lookup';
import type { ListSearch } from './pickers';

/** A third way to name a record, besides the list and its ID. */
interface InWords {
	modes: [INodePropertyMode];
	parse(value: unknown, input: FieldInput): Lookup;
	companions?: Fields;
}

export interface Locator {
	property: INodeProperties;
	parse(value: unknown, input: FieldInput): number | Lookup;
	companions?: Fields;
}

const BY_CONTACT: InWords = {
	modes: [
		{
			displayName: 'By Email or Phone',
			name: 'contact',
			type: 'string',
			placeholder: 'e.g. name@example.com',
		},
	],
	companions: countryOption,
	parse(value, input) {
		const contact = parseContact(value, input.other(countryOption.defaultCountryCode));
		return new Lookup(
			async (bold, organizationId) =>
				(
					await sameUsersOnRetry(bold, asContacts(contact), async () => [
						await userByContact(bold, contact, organizationId),
					])
				)[0],
			contact,
			contact,
		);
	},
};

function byName(
	kind: 'device' | 'deviceGroup' | 'userGroup',
	label: string,
	example: string,
): InWords {
	return {
		modes: [
			{ displayName: 'By Name', name: 'name', type: 'string', placeholder: `e.g. ${example}` },
		],
		parse(value) {
			const name = cellText(value, 255);
			return new Lookup(
				async (bold, organizationId) => await idByName(bold, { kind, label, name, organizationId }),
				name,
			);
		},
	};
}

/** The ID mode has no pattern: n8n would refuse " 42 " or "42.0" before `parseId` sees it. */
function locator(displayName: string, name: string, list: ListSearch, words?: InWords): Locator {
	return {
		property: {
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
				...(words?.modes ?? []),
			],
		},
		parse: (value, input) =>
			words && input.mode === words.modes[0].name ? words.parse(value, input) : parseId(value),
		companions: words?.companions,
	};
}

export const USER = locator('User', 'userId', 'searchUsers', BY_CONTACT);
export const USER_GROUP = locator(
	'User Group',
	'userGroupId',
	'searchUserGroups',
	byName('userGroup', 'User Group', 'Staff'),
);

function choose({ property, parse, companions }: Locator): Field<number | Lookup> {
	return { ...required({ ...property, required: true }, parse), companions };
}

/** For a record that may be left out. `kind` says whether an expression may leave it out too. */
export function mayChoose(
	{ property, parse, companions }: Locator,
	description: string,
	kind = refusingEmptyExpression,
): Field<number | Lookup | undefined> {
	return { ...kind({ ...property, description }, parse), companions };
}

export const userId = choose(USER);

const BY_EXTERNAL_ID: Pick<InWords, 'modes'> = {
	modes: [
		{
			displayName: 'By External ID',
			name: 'externalId',
			type: 'string',
			placeholder: 'e.g. M-1042',
		},
	],
};

/** The field User for an operation that looks the person up itself. It gives an ID, an email or a phone. */
export const person: Field<number | string> = {
	...userId,
	...required(userId.property, (value, input) =>
		input.mode === BY_CONTACT.modes[0].name
			? parseContact(value, input.other(countryOption.defaultCountryCode))
			: parseId(value),
	),
};

/** As `person`, with the external ID as a further way to name them. */
export const leaver: Field<number | Details> = {
	...person,
	...required(
		{ ...person.property, modes: [...(person.property.modes ?? []), ...BY_EXTERNAL_ID.modes] },
		(value, input) => {
			if (input.mode === BY_EXTERNAL_ID.modes[0].name)
				return { externalId: notOnlyTypedText(parsePersonId)(value, input) };
			const who = person.read(input);
			return typeof who === 'number' ? who : asContacts(who);
		},
	),
};
export const userGroupId = choose(USER_GROUP);
const DEVICE_BY_NAME = byName('device', 'Device', 'Front door');
export const deviceId = choose(locator('Device', 'deviceId', 'searchDevices', DEVICE_BY_NAME));
export const deviceGroupId = choose(
	locator(
		'Device Group',
		'deviceGroupId',
		'searchDeviceGroups',
		byName('deviceGroup', 'Device Group', 'Ground floor'),
	),
);
export const shareId = choose(locator('Share', 'shareId', 'searchShares'));

function idFilter(displayName: string, name: string): Field<number | undefined> {
	return refusingEmptyExpression(
		{ displayName, name, type: 'string', default: '', placeholder: 'e.g. 1234' },
		parseId,
	);
}

/** Saved filters hold a plain ID, so a name goes in the same field. A whole number is an ID. */
const deviceFilter = refusingEmptyExpression(
	{
		displayName: 'Device ID or Name',
		name: 'deviceId',
		type: 'string',
		default: '',
		placeholder: 'e.g. Front door',
	},
	(value, input) => ifReadable(parseId, value) ?? DEVICE_BY_NAME.parse(value, input),
);

export const idFilters = {
	userId: idFilter('User ID', 'userId'),
	userGroupId: idFilter('User Group ID', 'userGroupId'),
	deviceId: deviceFilter,
	deviceGroupId: idFilter('Device Group ID', 'deviceGroupId'),
};
