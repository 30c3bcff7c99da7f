"""What the title of a column says: the role of the column, and its unit."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from weigel_graphic.readers.tables.columns import Cell


def by_word(words: Mapping[str, str]) -> dict[str, str]:
    return {word: meaning for meaning, spellings in words.items() for word in spellings.split()}


# Titles are compared in lower case, without blanks and punctuation, and with ae for ä.
OBSERVATION_WORDS = by_word(
    {
        "from": "from von start begin anfang anfangspunkt startpunkt vonpunkt point1 station1 p1 pt1"
        " bspoint bsid backsightpoint backsightid",
        "to": "to nach bis end ende endpunkt nachpunkt zupunkt point2 station2 p2 pt2"
        " fspoint fsid foresightpoint foresightid",
        "station": "station stn sta at standpunkt stand standpkt stp stpkt occupied occ setup instrument",
        "target": "target tgt ziel zielpunkt zielpkt zp sighted sight",
        "point": "point pt punkt pkt punktnummer pnr pktnr mark bm benchmark staffstation name",
        "backsight": "backsight bs back rueckblick rueck backsightreading anschluss",
        "intermediate": "intermediate intermediatesight intersight is ifs int inter zwischenblick zwischen seitenblick",
        "foresight": "foresight fs fore vorblick vor foresightreading",
        "back length": "bsdist bsdistance backdist backdistance backsightdistance distbs distancebs zielweiterueck",
        "fore length": "fsdist fsdistance foredist foredistance foresightdistance distfs distancefs zielweitevor",
        "level": "rl reducedlevel level elevation elev height hoehe",
        "dh": "dh deltah deltaz hdiff heightdiff heightdifference heightdifferences diff difference elevdiff delev"
        " elevationdiff elevationdifference leveldifference hoehenunterschied hoehendifferenz vd verticaldistance"
        " differenceinelevation differenceinheight differenceinlevel leveldiff risefall dheight deltaheight deltaelev"
        " levelling leveling level1 nivellement forward hin hinweg return backward rueckweg",
        "rise": "rise steigen steigt",
        "fall": "fall fallen faellt",
        "length": "length len l laenge linelength sectionlength weg weglaenge nivellementsweg zielweite",
        "setups": "setups nsetups numberofsetups noofsetups stations aufstellungen",
        "distance": "distance distances dist d s strecke strecken distanz entfernung",
        "horizontal": "hd hdist hdistance hordist horizdist hzdist horizontaldist horizontaldistance horizontalstrecke"
        " horizontaldistanz horizontalentfernung",
        "slope": "slope slopedist slopedistance sdist sdistance schraegstrecke schraegdistanz schraegentfernung",
        "sd": "sd",
        "direction": "direction directions dir hz ha hcr hzangle hangle horizontaldirection horizontalcircle hzdir"
        " circlereading richtung richtungen horizontalrichtung hzrichtung",
        "angle": "angle angles ang winkel horizontalangle horizangle horizontalwinkel brechungswinkel"
        " interiorangle internalangle includedangle exteriorangle externalangle deflection deflectionangle"
        " angletotheright angletoright clockwise clockwiseangle angleclockwise anticlockwise anticlockwiseangle"
        " angleanticlockwise counterclockwise angletotheleft angletoleft",
        "azimuth": "azimuth az azi azimut bearing brg wcb wholecirclebearing forebearing fb bb richtungswinkel"
        " rb qb reducedbearing quadrantbearing",
        "zenith": "zenith za zen zenithangle zangle zenithdistance zenit zenitwinkel zenitdistanz zd",
        "vertical": "va v vz vcr vangle vert vertical verticalangle vertangle vertikalwinkel",
        "inclination": "inclination elevationangle hoehenwinkel",
        "dx": "dx deltax",
        "dy": "dy deltay",
        "dz": "dz du dup deltau deltaup",
        "dn": "dn dnorth dnorthing deltan deltanorth",
        "de": "de deast deasting deltae deltaeast",
        "hi": "hi ih i hinst instht instheight instrumentheight heightofinstrument instrumentenhoehe geraetehoehe",
        "ht": "ht th t hr rh tgtht targetheight heightoftarget reflectorheight prismheight rodheight poleheight"
        " targetht prismht reflht rodht rod hrefl hprism htarget zh signalhoehe"
        " zielhoehe tafelhoehe reflektorhoehe prismenhoehe",
        "type": "type kind obstype observationtype typ art beobachtungsart",
        "value": "value val observed observation obs measured measurement reading wert messwert beobachtung",
        "unit": "unit units einheit",
        "set": "set round satz",
        "stdev": "stdev stddev std stdv sdev sig sigma σ standarddeviation stderr precision accuracy stdabw stabw"
        " standardabweichung genauigkeit mittlererfehler uncertainty standarderror stderror",
        "weight": "weight weights w p gewicht",
        "note": "note notes remark remarks comment comments description desc code bemerkung bemerkungen anmerkung",
        "number": "no nr id # row lfdnr obsid date datum time zeit face lage unnamed0"
        " chainage heightofcollimation collimation hpc",
        "leg": "line leg course side section",
    }
)
POINT_WORDS = by_word(
    {
        "point": "point pt p name id no nr number station stn mark bm benchmark label punkt pkt punktnummer pnr pktnr"
        " punktname nummer",
        "x": "x",
        "y": "y",
        "n": "n north northing nord nordwert",
        "e": "e east easting ost ostwert",
        "hoch": "hoch hochwert hw",
        "rechts": "rechts rechtswert rw r",
        "z": "z h height elevation elev el level rl reducedlevel altitude hoehe",
        "fixed": "fixed fix isfixed status type known control held fest festpunkt art typ",
        "fixed xy": "fixedxy fixxy fixedx fixx fixedy fixy fixede fixedn fixedeasting fixednorthing lagefest",
        "fixed z": "fixedz fixz fixedh fixh fixedheight hoehefest",
        "geographic": "lat latitude lon long longitude breite laenge",
        "note": "note notes remark remarks comment comments description desc d code bemerkung bemerkungen",
    }
)
UNITS = by_word(
    {
        "m": "m metre metres meter meters",
        "mm": "mm",
        "cm": "cm",
        "km": "km",
        "ft": "ft feet",
        "mm/√km": "mmkm",
        "gon": "gon gons g grads neugrad",
        "degrees": "degrees degree deg dd ° altgrad decdeg decimaldegrees",
        "ddd.mmss": "dms dddmmss ddmmss dmmss gms °'\"",
        "cc": "cc",
        "mgon": "mgon",
        "arcsec": 'arcsec arcseconds sec secs seconds sek "',
        "minutes": "min minutes '",
        # In German, Grad is the degree. In English, grad is the gon.
        "doubtful": "grad rad radians mil mils mrad",
    }
)
MEASURED = (
    *("dh", "distance", "horizontal", "slope", "direction", "angle", "azimuth", "zenith", "vertical"),
    *("inclination", "dx", "dy", "dz", "dn", "de"),
)
LENGTHS = ("length", "distance", "horizontal")
ANGLES = ("direction", "angle", "azimuth", "zenith", "vertical", "inclination")

# Words that may stand before or after a title, and change nothing.
_IDLE = by_word(
    {
        "of the value": "observed measured obs mean gemessen gemessene gemessener mittel value in of",
        "of the point": "id name nr no number point pt punkt station bm coord coordinate koordinate",
        "of the face or the run": "i ii 1 2 fl fr f1 f2 face left right lage forward fwd back return hin rueck",
    }
)
_SPELLINGS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "º": "°", "″": '"', "”": '"', "′": "'", "’": "'"})
# Δh is dh, but δ alone is no distance.
_DELTA = re.compile(r"[δ∆](?=[ _]?[a-z])")
_ROOT_KM = re.compile(r"mm\s*[/_]\s*(?:sqrt|√)?\s*(?:\(km\)|km)")
_WORD = re.compile(r"[^\W_]+|[°\"'#]")
_BRACKET = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


class Title(NamedTuple):
    # "" if the title is not known.
    role: str = ""
    # One of the values of `UNITS`, or else what stood in the brackets.
    unit: str = ""
    # For standard deviations and weights: the role of the column that they belong to.
    of: str = ""


def _plain(cell: Cell) -> str:
    text = _DELTA.sub("d", str(cell)[:100].casefold())
    return _ROOT_KM.sub("mmkm", text.translate(_SPELLINGS).replace("''", '"'))


def key_of(cell: Cell) -> str:
    return "".join(_WORD.findall(_plain(cell)))


def unit_named(cell: Cell) -> str:
    return UNITS.get(key_of(cell), "")


def sense_named(title: str) -> str:
    """Which way round the title says that angles turn, or ""."""
    if re.search("(anti|counter)clockwise|to(the)?left", key_of(title)):
        return "anticlockwise"
    return "clockwise" if re.search("clockwise|to(the)?right|deflection", key_of(title)) else ""


def read_title(cell: Cell, known: Mapping[str, str] = OBSERVATION_WORDS) -> Title:
    title = _read(_plain(cell), known)
    # As in FromID and DistKm.
    return title if title.role else _read(_plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(cell)[:100])), known)


def _read(text: str, known: Mapping[str, str]) -> Title:
    bracket = _BRACKET.search(text)
    if bracket and (unit := unit_named(bracket[1])):
        return _in_words(_WORD.findall(_BRACKET.sub(" ", text)), known)._replace(unit=unit)
    title = _in_words(_WORD.findall(text), known)
    if bracket and not title.role:
        title, inside = (_in_words(_WORD.findall(part), known) for part in (_BRACKET.sub(" ", text), bracket[1]))
        # A bracket may just repeat the title, as in "Backsight (BS)".
        return title if inside.role == title.role else title._replace(unit=bracket[1].strip())
    return title


def _in_words(words: list[str], known: Mapping[str, str]) -> Title:
    key = "".join(words)
    if role := known.get(key) or known.get(key.rstrip("12") if len(key) > 2 else ""):
        return Title(role)
    if key == "km":
        return Title("length", "km")
    if len(words) < 2:
        return _of_precision([key[:1], key[1:]], known) if key[:1] == "σ" else Title()
    if words[-1] in UNITS:
        title = _in_words(words[:-1], known)
        if title.role:
            return title._replace(unit=UNITS[words[-1]])
    title = _of_precision(words, known)
    if title.role:
        return title
    if words[-1] in _IDLE:
        title = _in_words(words[:-1], known)
        if title.role not in ("", "value"):
            return title
    return _in_words(words[1:], known) if words[0] in _IDLE else Title()


def _of_precision(words: list[str], known: Mapping[str, str]) -> Title:
    """Such as "sd dist" or "Hz sigma"."""
    for cut in range(1, len(words)):
        first, second = "".join(words[:cut]), "".join(words[cut:])
        for own, other in ((first, second), (second, first)):
            role = "stdev" if own in ("sd", "s", "m") and (own == first or own == "sd") else known.get(own)
            of = "slope" if other == "sd" else known.get(other, "")
            if role in ("stdev", "weight") and of in (*MEASURED, "value"):
                return Title(role, "", of)
    return Title()
