/** Outlook names zones as Windows does: most end in "Standard Time", which is left out here. */
const ZONES_BY_REGION = {
	Africa: `Morocco=Casablanca;W. Central Africa=Lagos;Egypt=Cairo;South Africa=Johannesburg;Libya=Tripoli;
		Namibia=Windhoek;Sudan=Khartoum;South Sudan=Juba;E. Africa=Nairobi;Sao Tome=Sao_Tome`,
	America: `Aleutian=Adak;Alaskan=Anchorage;Pacific Standard Time (Mexico)=Tijuana;Pacific=Los_Angeles;
		US Mountain=Phoenix;Mountain Standard Time (Mexico)=Mazatlan;Mountain=Denver;Yukon=Whitehorse;
		Central America=Guatemala;Central=Chicago;Central Standard Time (Mexico)=Mexico_City;
		Canada Central=Regina;SA Pacific=Bogota;Eastern Standard Time (Mexico)=Cancun;Eastern=New_York;
		Haiti=Port-au-Prince;Cuba=Havana;US Eastern=Indianapolis;Turks And Caicos=Grand_Turk;
		Paraguay=Asuncion;Atlantic=Halifax;Venezuela=Caracas;Central Brazilian=Cuiaba;SA Western=La_Paz;
		Pacific SA=Santiago;Newfoundland=St_Johns;Tocantins=Araguaina;E. South America=Sao_Paulo;
		SA Eastern=Cayenne;Argentina=Buenos_Aires;Greenland=Godthab;Montevideo=Montevideo;
		Magallanes=Punta_Arenas;Saint Pierre=Miquelon;Bahia=Bahia`,
	Asia: `Jordan=Amman;Middle East=Beirut;Syria=Damascus;West Bank=Hebron;Israel=Jerusalem;Arabic=Baghdad;
		Arab=Riyadh;Iran=Tehran;Arabian=Dubai;Azerbaijan=Baku;Georgian=Tbilisi;Caucasus=Yerevan;
		Afghanistan=Kabul;West Asia=Tashkent;Ekaterinburg=Yekaterinburg;Pakistan=Karachi;India=Kolkata;
		Sri Lanka=Colombo;Nepal=Kathmandu;Central Asia=Bishkek;Bangladesh=Dhaka;Omsk=Omsk;Myanmar=Yangon;
		SE Asia=Bangkok;North Asia=Krasnoyarsk;N. Central Asia=Novosibirsk;China=Shanghai;
		North Asia East=Irkutsk;Singapore=Singapore;Taipei=Taipei;Ulaanbaatar=Ulaanbaatar;Tokyo=Tokyo;
		Korea=Seoul;Yakutsk=Yakutsk;Vladivostok=Vladivostok;Magadan=Magadan`,
	Atlantic: 'Azores=Azores;Cape Verde=Cape_Verde;Greenwich=Reykjavik',
	Australia: `W. Australia=Perth;Aus Central W.=Eucla;Cen. Australia=Adelaide;AUS Central=Darwin;
		E. Australia=Brisbane;AUS Eastern=Sydney;Tasmania=Hobart;Lord Howe=Lord_Howe`,
	Europe: `GMT=London;W. Europe=Berlin;Central Europe=Budapest;Romance=Paris;Central European=Warsaw;
		GTB=Bucharest;E. Europe=Chisinau;FLE=Helsinki;Kaliningrad=Kaliningrad;Turkey=Istanbul;
		Belarus=Minsk;Russian=Moscow;Volgograd=Volgograd;Astrakhan=Astrakhan;Saratov=Saratov`,
	Indian: 'Mauritius=Mauritius',
	Pacific: `Hawaiian=Honolulu;Marquesas=Marquesas;Easter Island=Easter;West Pacific=Port_Moresby;
		Norfolk=Norfolk;Central Pacific=Guadalcanal;New Zealand=Auckland;Fiji=Fiji;
		Chatham Islands=Chatham;Tonga=Tongatapu;Samoa=Apia;Line Islands=Kiritimati`,
};

/** IANA's names, by Windows' in lower case. */
export const WINDOWS_ZONES = new Map(
	Object.entries(ZONES_BY_REGION).flatMap(([region, zones]) =>
		zones.split(/;\s*/).map((pair): [string, string] => {
			const [name, city] = pair.split('=');
			const full = name.includes('Standard Time') ? name : `${name} Standard Time`;
			return [full.toLowerCase(), `${region}/${city}`];
		}),
	),
);
