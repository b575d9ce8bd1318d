import type { IDataObject } from 'n8n-workflow';
import { FoundUser } from '../../access/users/findOrCreate';
import type { Invitation, Profile } from '../../api/users';
import {
	autoRemoveAfter,
	countryOption,
	description,
	externalId,
	remarks,
} from '../../form/commonFields';
import { dateField } from '../../form/dates';
import { type InputOf, notice, optional, refusingEmptyExpression } from '../../form/field';
import { parseEmail } from '../../input/email';
import { type DateReading, parseEnd } from '../../input/moment';
import { parsePhone } from '../../input/phone';
import { parseFlag, parseLanguage, parseLine } from '../../input/simple';
import { type Moment, toInstant } from '../../input/timeZone';
import { InvalidValue } from '../../input/value';
import { withNulls } from '../../transport/json';

export const contactHelp = notice({
	displayName:
		'Give an email address, a phone number or both. Someone who is already there is returned, not added again, so map only contacts that the person has proved to be their own.',
	name: 'contactNotice',
	type: 'notice',
	default: '',
});

export const contact = {
	email: optional(
		{
			displayName: 'Email',
			name: 'email',
			type: 'string',
			default: '',
			placeholder: 'e.g. name@example.com',
		},
		parseEmail,
	),
	phone: optional(
		{
			displayName: 'Phone',
			name: 'phone',
			type: 'string',
			default: '',
			placeholder: 'e.g. +31 6 1234 5678',
			hint: "With + and the country code, or set the option 'Default Country Code'",
		},
		(value, input) => parsePhone(value, input.other(countryOption.defaultCountryCode)),
	),
};

export function newUserOutput({
	userId,
	email,
	phone,
	created,
	contactConfirmed,
}: FoundUser): IDataObject {
	return withNulls({ userId, email, phone, created, contactConfirmed, note: null });
}

export const profile = {
	firstName: optional(
		{ displayName: 'First Name', name: 'firstName', type: 'string', default: '' },
		parseLine,
	),
	lastName: optional(
		{ displayName: 'Last Name', name: 'lastName', type: 'string', default: '' },
		parseLine,
	),
	emailAddressVerify: optional(
		{
			displayName: 'Verify Email',
			name: 'emailAddressVerify',
			type: 'boolean',
			default: false,
			description: 'Whether the person must prove that the email address is theirs',
		},
		parseFlag,
	),
	phoneNumberVerify: optional(
		{
			displayName: 'Verify Phone',
			name: 'phoneNumberVerify',
			type: 'boolean',
			default: false,
			description: 'Whether the person must prove that the phone number is theirs',
		},
		parseFlag,
	),
	superUser: optional(
		{
			displayName: 'Super User',
			name: 'superUser',
			type: 'boolean',
			default: false,
			description: 'Whether the person may manage the whole organization',
		},
		parseFlag,
	),
	externalId,
	description,
	remarks,
	autoRemoveAfter,
};

/** The fields that Create and Update both send, by Bold's names. */
export function userBody(input: InputOf<typeof contact & typeof profile>): Profile {
	const names = Object.keys(profile) as Array<keyof typeof profile>;
	return {
		emailAddress: input.email,
		phoneNumber: input.phone,
		...Object.fromEntries(names.map((name) => [name, input[name]])),
	};
}

function parseExpiry(value: unknown, reading: DateReading): Moment {
	const end = parseEnd(value, reading);
	if (Date.parse(toInstant(end, reading.workflowZone ?? 'UTC')) > Date.now()) return end;
	throw new InvalidValue(
		'is in the past, so the invitation would never work',
		'Give a later time.',
	);
}

export const invitation = {
	sendEmail: optional(
		{
			displayName: 'Invite by Email',
			name: 'sendEmail',
			type: 'boolean',
			default: true,
			description: 'Whether Bold sends the person an invitation by email',
		},
		parseFlag,
	),
	sendSms: optional(
		{
			displayName: 'Invite by SMS',
			name: 'sendSms',
			type: 'boolean',
			default: true,
			description: 'Whether Bold sends the person an invitation by text message',
		},
		parseFlag,
	),
	language: optional(
		{
			displayName: 'Invitation Language',
			name: 'language',
			type: 'string',
			default: '',
			placeholder: 'e.g. en',
		},
		parseLanguage,
	),
	expiration: dateField(
		refusingEmptyExpression,
		{
			displayName: 'Invitation Expires At',
			name: 'expiration',
			type: 'dateTime',
			default: '',
			description:
				"When the invitation stops working, in the workflow's time zone. A date alone, or one that you pick here and leave at 00:00, includes that whole day.",
		},
		parseExpiry,
		{ readsPickedDays: true },
	),
};

export function invitationBody(input: InputOf<typeof invitation>, timeZone: string): Invitation {
	const { language, expiration, sendEmail, sendSms } = input;
	return {
		language,
		expiration: expiration === undefined ? undefined : toInstant(expiration, timeZone),
		sendEmail,
		sendSms,
	};
}
