// The Polish digital-library profile for metadata inside files. Tags have ExifTool's names.

export const PROFILED_TYPES = {
  'image/tiff': 'image',
  'image/jpeg': 'image',
  'application/pdf': 'pdf',
  'image/vnd.djvu': 'djvu',
} as const;
export type Carrier = (typeof PROFILED_TYPES)[keyof typeof PROFILED_TYPES];

/** `languages` is one text in several languages. `joined` is a list that is stored with semicolons between its items. */
export type Shape = 'text' | 'languages' | 'bag' | 'seq' | 'joined' | 'boolean' | 'integer' | 'time';

export interface Element {
  /** As the profile has it for TIFF. */
  readonly name: string;
  /** The property of `hv-embedded`. */
  readonly key: string;
  readonly need: 'mandatory' | 'recommended' | 'optional';
  readonly shape: Shape;
  /** Its XMP property and tag. A field of a structure follows a slash. */
  readonly xmp?: readonly [property: string, tag: string];
  /** Where each kind of file has it besides, or null if it has no such element. In DjVu it is a key, by default its name. */
  readonly image?: string | null;
  readonly pdf?: string | null;
  readonly djvu?: string | null;
  readonly range?: readonly [number, number];
}

const NEEDS = { M: 'mandatory', R: 'recommended', O: 'optional' } as const;
const FILE_NUMBERS = [1, 4_294_967_295] as const;

function element(name: string, need: keyof typeof NEEDS, shape: Shape, where: Partial<Element>): Element {
  return {
    name,
    key: name.replace(/^[A-Z]+?(?=[A-Z][a-z]|[a-z])/, (start) => start.toLowerCase()),
    need: NEEDS[need],
    shape,
    ...where,
  };
}

/** ExifTool names most properties by their prefix and their name. */
function xmp(property: string, tag = `XMP-${property}`): Pick<Element, 'xmp'> {
  return { xmp: [property, tag] };
}

const IMAGES_ONLY = { pdf: null, djvu: null };

export const ELEMENTS: readonly Element[] = [
  element('Title', 'M', 'languages', { ...xmp('dc:title'), pdf: 'PDF:Title' }),
  element('Source', 'R', 'text', xmp('dc:source')),
  element('Creator', 'M', 'seq', xmp('dc:creator')),
  element('Contributor', 'O', 'bag', xmp('dc:contributor')),
  element('Subject', 'O', 'bag', xmp('dc:subject')),
  element('Description', 'M', 'languages', xmp('dc:description')),
  element('Publisher', 'R', 'bag', xmp('dc:publisher')),
  element('Date', 'R', 'seq', xmp('dc:date')),
  element('Type', 'R', 'bag', xmp('dc:type')),
  element('Format', 'M', 'text', xmp('dc:format')),
  element('Identifier', 'R', 'text', xmp('dc:identifier')),
  element('Language', 'R', 'bag', xmp('dc:language')),
  element('Relation', 'O', 'bag', xmp('dc:relation')),
  element('Coverage', 'O', 'text', xmp('dc:coverage')),
  element('Rights', 'R', 'languages', xmp('dc:rights')),

  element('Copyright', 'R', 'languages', {
    ...xmp('tiff:Copyright'),
    image: 'IFD0:Copyright',
    pdf: 'XMP-pdf:Copyright',
  }),
  element('Marked', 'R', 'boolean', { ...xmp('xmpRights:Marked'), pdf: 'XMP-pdf:Marked' }),
  element('WebStatement', 'R', 'text', xmp('xmpRights:WebStatement')),
  element('OtherConditions', 'O', 'languages', xmp('plus:OtherConditions')),
  element('OtherConstraints', 'O', 'languages', xmp('plus:OtherConstraints')),
  element('OtherImageInfo', 'O', 'languages', xmp('plus:OtherImageInfo')),
  element('ShortDescription', 'O', 'languages', xmp('dex:shortdescription')),
  element('UserComment', 'O', 'languages', { ...xmp('exif:UserComment'), image: 'ExifIFD:UserComment' }),
  element('ImageDescription', 'R', 'languages', {
    ...xmp('tiff:ImageDescription'),
    image: 'IFD0:ImageDescription',
    ...IMAGES_ONLY,
  }),
  element('AlternateTitle', 'O', 'bag', xmp('prism:alternateTitle')),
  element('Isbn', 'O', 'text', xmp('prism:isbn')),
  element('Issn', 'O', 'text', xmp('prism:issn')),
  element('ImageHistory', 'O', 'text', { image: 'ExifIFD:ImageHistory' }),
  element('XPKeywords', 'R', 'joined', {
    key: 'keywords',
    image: 'IFD0:XPKeywords',
    pdf: 'PDF:Keywords',
    djvu: 'Keywords',
  }),
  element('XPSubject', 'R', 'joined', { image: 'IFD0:XPSubject', ...IMAGES_ONLY }),

  element('ImageNumber', 'M', 'integer', {
    ...xmp('aux:ImageNumber'),
    image: 'ExifIFD:ImageNumber',
    range: FILE_NUMBERS,
  }),
  element('Number', 'O', 'integer', { ...xmp('prism:number'), range: FILE_NUMBERS }),
  element('PageName', 'R', 'text', { image: 'IFD0:PageName', pdf: 'XMP-album:Notes', djvu: 'FileDescription' }),
  element('DocumentName', 'M', 'text', {
    image: 'IFD0:DocumentName',
    pdf: 'XMP-iptcCore:Location',
    djvu: 'SourceItem',
  }),
  element('FileNameAsDelivered', 'R', 'text', xmp('plus:FileNameAsDelivered')),
  element('RelatedSoundFile', 'O', 'text', { ...xmp('exif:RelatedSoundFile'), image: 'ExifIFD:RelatedSoundFile' }),
  element('MediaSummaryCode', 'O', 'text', xmp('plus:MediaSummaryCode')),
  element('StartingPage', 'O', 'text', xmp('prism:startingPage')),
  element('PageRange', 'O', 'bag', xmp('prism:pageRange')),
  element('Label', 'O', 'text', xmp('xmp:Label')),
  element('Rating', 'O', 'integer', { ...xmp('xmp:Rating'), range: [-1, 100] }),

  element('ProjectName', 'R', 'text', { ...xmp('xmpDM:projectName'), djvu: 'Project' }),
  element('OwnerName', 'R', 'text', {
    ...xmp('exifEX:CameraOwnerName', 'XMP-exifEX:OwnerName'),
    image: 'ExifIFD:OwnerName',
    djvu: 'Company',
  }),
  element('ImageSupplierName', 'O', 'seq', xmp('plus:ImageSupplier/ImageSupplierName')),
  element('ImageSupplierID', 'O', 'seq', { ...xmp('plus:ImageSupplier/ImageSupplierID'), key: 'imageSupplierId' }),
  element('Artist', 'R', 'text', { ...xmp('tiff:Artist'), image: 'IFD0:Artist', pdf: 'PDF:Author', djvu: 'Author' }),
  element('Make', 'R', 'text', { ...xmp('tiff:Make'), image: 'IFD0:Make', ...IMAGES_ONLY }),
  element('Model', 'R', 'text', { ...xmp('tiff:Model'), image: 'IFD0:Model', ...IMAGES_ONLY }),

  element('Software', 'R', 'text', {
    ...xmp('tiff:Software'),
    image: 'IFD0:Software',
    pdf: 'PDF:Producer',
    djvu: 'ApplicationName',
  }),
  element('ProcessingSoftware', 'R', 'text', { image: 'IFD0:ProcessingSoftware', pdf: 'XMP-xmp:CreatorTool' }),
  element('XMPToolkit', 'R', 'text', { image: 'XMP-x:XMPToolkit', pdf: 'XMP-x:XMPToolkit' }),
  element('DateTimeDigitized', 'O', 'time', {
    ...xmp('exif:DateTimeDigitized'),
    image: 'ExifIFD:CreateDate',
    pdf: 'PDF:CreateDate',
  }),
  element('ModifyDate', 'O', 'time', {
    ...xmp('xmp:ModifyDate'),
    image: 'IFD0:ModifyDate',
    pdf: 'PDF:ModifyDate',
    djvu: 'DateModified',
  }),
  element('DateAcquired', 'O', 'time', xmp('MicrosoftPhoto:DateAcquired', 'XMP-microsoft:DateAcquired')),
  element('MetadataDate', 'O', 'time', xmp('xmp:MetadataDate')),

  element('Category', 'O', 'text', { ...xmp('photoshop:Category'), image: null }),
  element('ShortLanguage', 'O', 'text', { image: null, pdf: null, djvu: 'Language' }),
  element('FileCount', 'O', 'integer', { image: null, pdf: null, range: FILE_NUMBERS }),
];

/** Where the profile says that a time is also written. They count when its own tags are absent. */
export const ALSO_WRITTEN_AS: Readonly<Record<string, string>> = {
  DateTimeDigitized: 'XMP-xmp:CreateDate',
  ModifyDate: 'ExifIFD:DateTimeOriginal',
};

/** The five fields of each step of `xmpMM:History`, which are the profile's other elements. */
export const HISTORY_FIELDS = ['action', 'changed', 'parameters', 'softwareAgent', 'when'] as const;
export type HistoryStep = { [Field in (typeof HISTORY_FIELDS)[number]]?: string };

/** The Library of Congress event type of each action that the profile lists. */
export const ACTIONS = new Map([
  ['converted', 'mig'],
  ['copied', 'rep'],
  ['created', 'cre'],
  ['cropped', 'mod'],
  ['edited', 'mod'],
  ['filtered', 'mod'],
  ['formatted', 'mod'],
  ['managed', 'mem'],
  ['printed', 'prt'],
  ['produced', 'cre'],
  ['published', 'dis'],
  ['resized', 'mod'],
  ['saved', 'mod'],
  ['scanned', 'cap'],
  ['version_updated', 'mod'],
]);

/** Takes the names of elements with commas between them, or "none". */
export function readMandatoryElements(text: string): string[] {
  if (text.trim().toLowerCase() === 'none') return [];
  return text.split(',').map((written) => {
    const known = ELEMENTS.find(({ name }) => name.toLowerCase() === written.trim().toLowerCase());
    if (!known)
      throw new Error(
        `must be "none", or elements of the profile such as Title,Creator, and "${written.trim()}" is no element`,
      );
    return known.name;
  });
}
