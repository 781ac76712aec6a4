"""What headers and answers are called in English, French, Spanish, Portuguese and Arabic."""

import re
import unicodedata
from functools import lru_cache

from spcp.model import SiteStatus

_CASE_CHANGE = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_TOKEN = re.compile(r"[^\W\d_]+|\d+")
_ARABIC_FORMS = str.maketrans("ةى", "هي", "ـ")


@lru_cache(maxsize=20_000)
def tokens(text: str) -> tuple[str, ...]:
    """'_GPS_Latitúde2' as ('gps', 'latitude', '2'), without accents or the Arabic article."""
    letters = unicodedata.normalize("NFKD", _CASE_CHANGE.sub(" ", text[:300]))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    found = _TOKEN.findall(bare.casefold().translate(_ARABIC_FORMS))
    return tuple(word.removeprefix("ال") if len(word) > 3 else word for word in found)


def folded(text: str) -> str:
    return " ".join(tokens(text))


def _words(text: str) -> frozenset[str]:
    return frozenset(token for word in text.split() for token in tokens(word))


def _phrases(text: str) -> frozenset[str]:
    return frozenset(folded(phrase) for phrase in text.split(","))


LATITUDE = _words(
    "lat latitude latitud latitudine lattitude latitute latitide latdd ddlat gpslat declat ylat العرض"
)
LONGITUDE = _words(
    "lon long lng longitude longitud longitudine longtitude longitute logitude longdd londd ddlon ddlong "
    "gpslon gpslong declon declong xlon xlong الطول"
)
NORTHING = _words("y ycoord coordy pointy ycoor utmy northing northings north nord norte n ص")
EASTING = _words("x xcoord coordx pointx xcoor utmx easting eastings east est este leste e س")
POSITION = _words(
    "gps geopoint coordinates coordinate coords coord coordonnees coordonnee coordenadas coordenada position "
    "posicion posicao location localisation geolocation geolocalisation ubicacion localizacion localizacao "
    "latlon latlong latlng lonlat lnglat longlat wkt geom geometry geometrie geometria shape point geo "
    "الإحداثيات الإحداثي الموقع"
)
COORDINATE_DETAIL = POSITION | _words(
    "dd dms deg degree degrees degres grados graus decimal dec wgs 84 utm m metres meters centroid center "
    "centre pos site map value 1 خط دائرة"
)
NOT_POSITION = _words(
    "label lbl offset etiquette etiqueta altitude alt elevation accuracy precision error pixel px bbox max"
)

ID = _words(
    "id ids code codes pcode pcod ssid siteid identifier identifiant identificador codigo cod ref reference "
    "uid رمز معرف كود"
)
SERIAL = _words("objectid fid gid oid uuid key index no num numero n sn serial globalid رقم")
NAME = _words("name names nom nombre nome sitename placename label title libelle اسم")
PLACE = _words(
    "site sites village villages locality localite localidad localidade location lieu place lugar local "
    "settlement camp campo town city ville ciudad cidade community communaute comunidad comunidade aldea "
    "aldeia sitio market marche mercado facility center centre centro school ecole موقع قرية مخيم بلدة مدينة"
)
AREA = _words(
    "admin adm country pays pais province provincia region state district distrito departement department "
    "governorate county commune municipio prefecture posto zone iso محافظة منطقة ناحية"
)
NOT_THE_SITE = AREA | _words(
    "user enumerator enqueteur encuestador interviewer respondent informant operator agency partner device "
    "organisation organization contact focal manager file form changeset phone postal post zip type source "
    "origin status date instance submitter"
)
POPULATION = _words(
    "population pop poblacion populacao totalpop poptotal inhabitants habitants habitantes people persons "
    "personnes personas pessoas individuals individus individuos ind beneficiaries residents "
    "السكان سكان الأفراد نسمة"
)
PART_OF_POPULATION = _words(
    "male female men women hommes femmes children enfants density densite percent percentage pct households "
    "families menages hh age under over source year type group code"
)
TOTAL = _words("total totals totaux totale totales subtotal sum somme suma soma المجموع الإجمالي")
STATUS = _words("status statut estado estatus situacao etat role الحالة")
STRATUM = _words(
    "stratum strata strate strates estrato estratos need needs besoin besoins necesidad necesidades "
    "necessidade necessidades sector sectors secteur secteurs setor sectores طبقة الاحتياجات احتياج حاجة قطاع"
)
WEIGHT = _words("weight weights poids ponderation peso pesos ponderacion الوزن")
AMOUNT = POPULATION | _words(
    "value valeur valor count number nombre member membership present applies included قيمة عدد"
)
SECTOR = _words(
    "water eau agua wash health healthcare sante salud saude shelter abri abris refugio abrigo albergue food "
    "nourriture vivres alimentos comida alimentation nutrition nutricion nutricao education educacion "
    "educacao protection proteccion protecao sanitation nfi cash livelihoods "
    "مياه ماء صحة مأوى غذاء تعليم حماية"
)
NEED = SECTOR | _words(
    "idp idps pdi refugees refugies refugiados returnees retournes retornados deplaces desplazados "
    "deslocados نازحين لاجئين عائدين"
)
BOOKKEEPING = (
    NOT_POSITION
    | STATUS
    | ID
    | _words(
        "duplicate duplicated gps valid validated verified checked adjusted consent deleted active flag "
        "version round year month day date index uuid fid objectid phone area length leng visibility "
        "tessellate extrude ele zoom households hh menages capacity cost rank weight"
    )
)
RANK = _words(
    "1 2 3 4 5 st nd rd th er ere e eme o a first second third premier premiere deuxieme troisieme primera "
    "primero segunda segundo tercera tercero primeira primeiro terceira terceiro الأول الثاني الثالث"
)

YES = _phrases("1,yes,y,true,t,x,oui,o,vrai,si,s,verdadero,sim,verdadeiro,ja,wahr,نعم,صح,صحيح")
NO = _phrases("0,no,n,false,f,non,faux,falso,nao,nein,falsch,لا,كلا,خطأ")
TICKS = frozenset("✓✔☑✅√")
NO_CATEGORY = _phrases(
    "other,others,autre,autres,otro,otros,otra,outro,outros,none,no need,no needs,aucun,aucune,ninguno,"
    "ninguna,nenhum,nenhuma,unknown,inconnu,no answer,do not know,أخرى"
)
STATUSES = {
    phrase: status
    for status, phrases in {
        SiteStatus.EXISTING: "existing,exists,existant,existante,existente,already open,fixed,قائم,موجود",
        SiteStatus.FORBIDDEN: "forbidden,excluded,prohibited,not allowed,interdit,interdite,exclu,prohibido,"
        "prohibida,excluido,proibido,proibida,ممنوع,محظور,مستبعد",
        SiteStatus.CANDIDATE: "candidate,candidat,candidato,candidata,possible,potential,new,nouveau,nuevo,"
        "novo,مرشح",
    }.items()
    for phrase in _phrases(phrases)
}


def yes_or_no(cell: str) -> bool | None:
    """None for anything else. 'Yes, but without soap' is neither: only the planner can say."""
    if cell in ("1.0", "1,0", "1.00", "1,00") or cell[:1] in TICKS:
        return True
    if cell in ("0.0", "0,0", "0.00", "0,00"):
        return False
    word = folded(cell) if cell.rstrip(".").isalnum() or not cell.isascii() else None
    return True if word in YES else False if word in NO else None
