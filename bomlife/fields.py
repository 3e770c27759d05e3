"""The glossary: each column's name, synonyms, unit and meaning, stated once.

Synonyms are separated by "|" and match whatever their case, accents, spacing and punctuation.
docs/inputs.md is checked against this file.
"""

from dataclasses import dataclass

from bomlife.enums import Mounting, Technology


@dataclass(frozen=True, eq=False)
class Field:
    key: str
    name: str
    group: str
    meaning: str
    synonyms: str = ""
    unit: str = ""
    example: str = ""
    possible: tuple[float, float] = (0, 1e12)  # outside this, a cell is unreadable
    likely: tuple[float, float] | None = None  # settles whether 2.000 is two or two thousand


# fmt: off
_GLOSSARY = (
    Field("ref", "Reference", "identity", "reference designators: lists and ranges",
          "References|Ref|Refs|Ref Des|Ref Name|Ref No|Reference Designator|Reference Designators|Designator|"
          "Designators|Ref Designator|Part Reference|Part References|Circuit Reference|Schematic Reference|"
          "Referenz|Referenzen|Bezeichner|Referenzbezeichnung|Bauteilreferenz|Repère|Repères|Repère topo|Désignateur|"
          "Referencia|Referencias|Designador|Designadores|位号|位號|元件位号|元件标号|标号|参考|部品番号|"
          "元件位號|零件位置|插件位置|參考|アノテーション|回路記号|部品記号|リファレンス|記号|Поз. обозначение|"
          "Позиционное обозначение|Поз. обозн.",
          example="C1, C4-C7"),
    Field("quantity", "Quantity", "identity", "checked against the references; 0 means not fitted",
          "Qty|Qnty|Quant|Count|Quantity Per PCB|Qty Per Board|Qty Per PCB|Quantity Per Board|Qty/PCB|Qty/Board|"
          "Anzahl|Menge|Stück|Stk|Stückzahl|Quantité|Qté|Cantidad|Cant|Cantidad por PCB|数量|數量|用量|"
          "個数|員数|使用数|Кол.|Кол-во|Количество"),
    Field("value", "Value", "identity", "capacitance, often with ratings",
          "Val|Values|Capacitance|Capacity|Part Value|Component Value|Wert|Kapazität|Valeur|Capacité|Valor|Capacidad|"
          "Capacitancia|值|数值|容值|容量|参数|静電容量|"
          "數值|參數|値|定数|Номинал|Значение|Ёмкость", "F", "470uF 35V 105C", (1e-14, 1e5), (1e-13, 1e4)),
    Field("mpn", "MPN", "identity", "maker's part number",
          "Part Number|Part No|Part Num|PN|MFP|Manufacturer Part|Manufacturer Part Number|Manufacturer No|Mfr No|"
          "Mfr Part|Manf#|Herstellernummer|Herstellerteilenummer|Teilenummer|Hersteller Artikelnummer|"
          "Référence fabricant|Réf fabricant|Numéro de pièce|Número de parte|Número de pieza|Referencia fabricante|"
          "Código fabricante|型号|型號|厂家型号|制造商编号|制造商型号|厂商型号|商品型号|规格型号|型番|"
          "廠商型號|製造商型號|製造商料號|原廠料號|規格型號|品番|型名|型式|メーカー型番|メーカー品番|Артикул|"
          "Партномер|Артикул производителя",
          example="EEU-FR1V681"),
    Field("manufacturer", "Manufacturer", "identity", "maker; chooses the life model",
          "Mfr|Mfg|MFN|Mfgr|Manf|Manuf|Maker|Make|Brand|Manufacturer Name|Mfr Name|Mfg Name|Hersteller|"
          "Fabricant|Marque|Fabricante|Marca|制造商|厂家|厂商|品牌|メーカー|"
          "製造商|廠家|廠商|廠牌|メーカ|メーカー名|製造元|Производитель|Изготовитель"),
    Field("series", "Series", "identity", "maker's series; gives ratings without an MPN",
          "Serie|Baureihe|系列|"
          "シリーズ|Серия", example="FR"),
    Field("description", "Description", "identity", "free text, searched for technology and ratings",
          "Desc|Descr|Part Description|Detailed Description|Product Description|Specification|Specifications|Spec|"
          "Specs|Parameters|Category|Dielectric|Beschreibung|Descripción|Características|Caractéristiques|描述|说明|规格|"
          "商品名称|物料描述|"
          "元件名称|物料名称|元件名稱|說明|規格|品名規格|品名|部品名|仕様|説明|Наименование|Описание"),
    Field("footprint", "Footprint", "identity", "searched for technology, mounting and can size",
          "Package|Case|PCB Footprint|Footprint Name|Footprint Ref|Package / Case|Pattern|Decal|Size|"
          "Size / Dimension|Case Size|Gehäuse|Bauform|Boîtier|Empreinte|Encapsulado|Huella|Paquete|封装|封裝|封装规格|"
          "パッケージ|フットプリント|Корпус|Посадочное место"),
    Field("dnp", "DNP", "identity", "yes: not fitted",
          "DNF|DNI|DNM|Do Not Populate|Do Not Fit|Do Not Place|Do Not Install|Not Fitted|Not Mounted|Not Populated|"
          "No Stuff|NoPop|Nicht bestückt|Nicht bestücken|Non monté|No montar|不贴|不焊|"
          "不貼|不上件|未実装|Не устанавливать"),
    Field("fitted", "Fitted", "identity", "no: not fitted",
          "Fit|Populate|Populated|Population|Place|Placed|Mounted|Install|Installed|Install Option|Stuff|Assemble|"
          "Bestückt|Bestücken|Bestückung|Monté|Montar|Montado|是否贴装|贴装|"
          "是否上件|実装有無|Устанавливать"),
    Field("variant", "Variant", "identity", "`+name` or `-name` tags, or variant names, for `--variant`",
          "Variants|Config|Configuration|Variante|Assembly Variant|"
          "仕向け|Исполнение"),
    Field("remarks", "Remarks", "identity", "free text, searched like Description",
          "Remark|Note|Notes|Comments|Assembly Info|Assembly Notes|Bemerkung|Bemerkungen|Kommentar|Anmerkung|"
          "Remarque|Remarques|Commentaire|Commentaires|Comentario|Comentarios|Notas|Observaciones|备注|備註|備考|"
          "Примечание|Примечания"),
    Field("symbol", "Symbol", "identity", "schematic symbol, searched for technology",
          "LibRef|Lib Ref|Library Ref|Library Reference|LibPart|Cmp Name|Device|Design Item ID|Symbole|Símbolo"),
    Field("sku", "Distributor Number", "identity", "searched for an MPN inside it",
          "SKU|SPN|Order Code|Order Number|Cat#|DK|Bestellnummer|Bestell-Nr|Code commande|商品编号|供应商编号|立创编号|"
          "供應商編號|通販コード|Код заказа",
          example="647-UCL1V471MNL1GS"),

    Field("technology", "Technology", "ratings", ", ".join(f"`{name}`" for name in Technology),
          "Tech|Capacitor Type|Technologie|Tecnología|电容类型|"
          "電容類型|Тип конденсатора"),
    Field("mounting", "Mounting", "ratings", ", ".join(f"`{name}`" for name in Mounting),
          "Mounting Type|Mounting Style|Termination Style|Montage|Montageart|Montaje|安装方式|安装类型"),
    Field("rated_voltage_v", "Rated Voltage", "ratings", "DC, AC or both; in a BOM, also a column called just Voltage",
          "Voltage|Volt|Volts|Voltage Rating|Voltage Rated|Voltage Rating DC|Voltage DC|Max Voltage|Working Voltage|"
          "Voltage Rating AC|Voltage AC|Rated Voltage AC|Rated Voltage DC|WV|WVDC|"
          "Rated V|V Rated|V Rating|Rated Volts|Working V|Ur|"
          "Vr|Spannung|Nennspannung|Tension|Tension nominale|Tension assignée|Tensión nominal|Voltaje|Voltaje nominal|"
          "电压|额定电压|耐压|定格電圧|"
          "電壓|額定電壓|耐壓|耐圧|Напряжение|Номинальное напряжение", "V", "35 V", (0.1, 2e5), (2, 4e4)),
    Field("max_temp_c", "Rated Temperature", "ratings", "upper limit; of a range, its top",
          "Rated Temp|Temperature Rating|Temp Rating|Max Temperature|Max Temp|Maximum Temperature|Temperature Range|"
          "Temp Range|Maximum Operating Temperature|Operating Temperature Range|Tmax|Nenntemperatur|Temperaturbereich|"
          "Température nominale|Température max|Temperatura nominal|Temperatura máxima|额定温度|温度范围|"
          "額定溫度|溫度範圍|定格温度|使用温度範囲|Максимальная температура|Диапазон температур",
          "°C", "105 °C", (30, 300)),
    Field("rated_life_h", "Rated Life", "ratings", "endurance L0, with its temperature T0 if that is stated",
          "Life|Lifetime|Rated Lifetime|Lifetime @ Temp|Lifetime @ Temperature|Endurance|Load Life|Life Hours|"
          "Lebensdauer|Nennlebensdauer|Durée de vie|Durée de vie nominale|Vida útil|Vida nominal|Vida útil nominal|"
          "寿命|额定寿命|工作寿命|"
          "壽命|額定壽命|耐久性|定格寿命|Срок службы|Наработка", "h", "5000 h @ 105 °C", (1, 1e8), (500, 9e5)),
    Field("life_basis", "Life Basis", "ratings", "`ripple` if L0 was tested under rated ripple, else `dc`"),
    Field("rated_ripple_a", "Rated Ripple", "ratings", "RMS, with its frequency; two make a frequency table",
          "Rated Ripple Current|Ripple Rating|Ripple Current Rating|Max Ripple|Max Ripple Current|"
          "Ripple Current @ Low Frequency|Ripple Current @ High Frequency|Nennrippelstrom|Nennwechselstrom|"
          "Ondulation nominale|Courant d'ondulation nominal|Rizado nominal|Corriente de rizado nominal|额定纹波|"
          "额定纹波电流|"
          "額定紋波電流|額定漣波電流|定格リプル電流|定格リップル電流|Номинальный ток пульсаций",
          "A", "1.27 A @ 120 Hz", (1e-5, 5000), (1e-4, 500)),
    Field("frequency_factors", "Frequency Factors", "ratings", "the datasheet's ripple multipliers",
          "Frequency Factor|Frequency Multipliers|Frequency Coefficients|Frequency Correction|Frequenzfaktoren|"
          "Facteurs de fréquence|Factores de frecuencia|频率系数", "", "120 Hz: 1; 10 kHz: 1.4", (0.001, 100)),
    Field("rated_core_rise_k", "Rated Core Rise", "ratings", "ΔT0, the core's rise at rated ripple",
          "Rated Temperature Rise|Rated Rise", "K", "5 K", (0.1, 100)),
    Field("esr_ohm", "ESR", "ratings", "with its frequency, else taken as constant",
          "Equivalent Series Resistance|Ersatzserienwiderstand|等效串联电阻", "Ω", "45 mΩ @ 100 kHz", (1e-6, 1e4),
          (1e-4, 900)),
    Field("esl_h", "ESL", "ratings", "series inductance as mounted; decides its share of a mixed bank",
          "Equivalent Series Inductance|Series Inductance|Ersatzserieninduktivität|等效串联电感", "H", "5 nH",
          (1e-12, 1e-5), (1e-11, 5e-7)),
    Field("effective_capacitance_f", "Effective Capacitance", "ratings", "what a ceramic keeps under its DC voltage",
          "Derated Capacitance|Capacitance at Bias|Ceff|Effektive Kapazität|有效容量", "F", "4.2 µF", (1e-14, 1e5),
          (1e-13, 1e4)),
    Field("diameter_mm", "Diameter", "ratings", "of the can",
          "Dia|Can Diameter|Durchmesser|Diamètre|Diámetro|直径|"
          "直徑|Диаметр", "mm", "10 mm", (1, 300)),
    Field("length_mm", "Length", "ratings", "of the can",
          "Can Length|Can Height|Height|Height - Seated|Länge|Höhe|Longueur|Hauteur|Longitud|Altura|长度|高度|"
          "長度|高さ|Длина|Высота",
          "mm", "20 mm", (0.1, 500)),
    Field("thermal_resistance_k_w", "Thermal Resistance", "ratings", "core to ambient",
          "Rth|Wärmewiderstand|Résistance thermique|Resistencia térmica|热阻", "K/W", "25 K/W", (0.01, 2000),
          (0.1, 900)),
    Field("voltage_exponent", "Voltage Exponent", "ratings", "n of the `power-law` model", "", "", "3", (0, 20)),
    Field("model", "Model", "ratings", "a life model by name", "Life Model|Modell|Modèle|Modelo", example="core-rise"),
    Field("handbook_style", "Handbook Style", "ratings", "its style in MIL-HDBK-217F, for the failure rate",
          "MIL Style|MIL-HDBK-217 Style|MIL-HDBK-217F Style", example="CDR"),

    Field("ambient_c", "Ambient", "conditions", "air around the part; in a conditions file, also Temperature",
          "Ambient Temperature|Ambient Temp|Ta|Tamb|T Ambient|Umgebung|Umgebungstemperatur|Ambiante|"
          "Température ambiante|Ambiente|Temperatura ambiente|环境温度|周囲温度|"
          "環境溫度|Температура среды|Температура окружающей среды", "°C", "55 °C", (-100, 300)),
    Field("case_temp_c", "Case Temperature", "conditions", "measured on the can; replaces Ambient and Local Rise",
          "Case Temp|Tcase|Can Temperature|Surface Temperature|Gehäusetemperatur|Température du boîtier|"
          "Temperatura de la carcasa|外壳温度|壳温|"
          "外殼溫度|ケース温度|Температура корпуса", "°C", "72 °C", (-100, 300)),
    Field("local_rise_k", "Local Rise", "conditions", "heating by neighbours, added to Ambient",
          "Local Temperature Rise|Temperature Offset|Lokale Erwärmung|Échauffement local|Calentamiento local|局部温升",
          "K", "10 K", (-100, 200)),
    Field("voltage_v", "Operating Voltage", "conditions", "its highest peak counts; in a conditions file, also Voltage",
          "Applied Voltage|Actual Voltage|Op Voltage|Vop|Voltage Applied|V Applied|Measured Voltage|"
          "DC Bias|Betriebsspannung|Tension de fonctionnement|"
          "Tension appliquée|Tensión de operación|Tensión aplicada|Voltaje de operación|工作电压|实际电压|"
          "工作電壓|實際電壓|印加電圧|使用電圧|Рабочее напряжение",
          "V", "24 V", (-2e5, 2e5), (-4e4, 4e4)),
    Field("ripple_a", "Ripple", "conditions", "RMS per part, or the name of a waveform file",
          "Ripple Current|Ripple RMS|Ripple Current RMS|RMS Current|Irms|Operating Ripple|Operating Ripple Current|"
          "Actual Ripple|Applied Ripple|Rippelstrom|Ripplestrom|Ondulation|Courant d'ondulation|Rizado|"
          "Corriente de rizado|纹波|纹波电流|"
          "紋波電流|漣波電流|リプル電流|リップル電流|Ток пульсаций",
          "A", "1.2 A @ 100 Hz; 0.8 A @ 65 kHz", (0, 5000), (0, 500)),
    Field("bank_ripple_a", "Bank Ripple", "conditions", "as Ripple, shared by the row's fitted parts",
          "Bank Ripple Current|Total Ripple|Total Ripple Current|Gesamtrippelstrom|Ondulation totale|Rizado total|"
          "总纹波电流", "A", "6 A @ 100 kHz", (0, 5e4), (0, 900)),
    Field("frequency", "Frequency", "conditions", "of the Ripple column with the same number",
          "Freq|Ripple Frequency|Frequenz|Fréquence|Frecuencia|频率|"
          "頻率|周波数|Частота", "Hz", "100 kHz", (0.01, 1e10), (16, 2e7)),
    Field("airflow_m_s", "Airflow", "conditions", "air speed at the part; only `cde` credits it",
          "Air Speed|Air Velocity|Luftstrom|Luftgeschwindigkeit|Vitesse de l'air|Flujo de aire|风速",
          "m/s", "2 m/s", (0, 100)),
    Field("target_h", "Target Life", "conditions", "this part's own target; needs a unit",
          "Target|Target Lifetime|Required Life|Ziellebensdauer|Durée de vie cible|Vida objetivo|目标寿命",
          "h", "10 y", (1, 1e8), (500, 9e5)),

    Field("board", "Board", "conditions file", "limits a row to one board", "Board Name|Platine|Carte|Placa|板名"),
    Field("for_mpn", "For MPN", "conditions file", "the row's ratings hold only while the part has this MPN"),

    Field("phase", "Phase", "profile", "a name", "Name|Mode|State|Fase|阶段"),
    Field("time", "Time", "profile", "share of the calendar", "Share|Duration|Zeit|Dauer|Temps|Durée|Tiempo|时间",
          example="25 %, 6 h/day, 2000 h/year", possible=(0, 1e6)),
    Field("load", "Load", "profile", "scales every ripple current; default 100 %", "Last|Charge|Carga|负载",
          example="50 %", possible=(0, 10)),
    Field("powered", "Powered", "profile", "yes or no; default yes", "On|Power|Eingeschaltet|Alimenté|Encendido|通电"),
)

# Headers that mean different things in different tools. The cells under them decide.
AMBIGUOUS = (
    "Part|Parts|Name|Part Name|Comment|Designation|Component|Components|ID|Item|Type|Code|Location|Position|Pos|"
    "Bauteil|Bauteile|Bezeichnung|Typ|Composant|Nom|Componente|Nombre|Tipo|Código|Siglas|名称|元件|编号|类型|位置|注释|"
    "名稱|編號|類型|料號|種類|部品|コメント|Обозначение|Позиция|Поз.|Компонент|Название|Тип|Комментарий"
)
# In a BOM these are a rating or the ambient, as their cells show.
TEMPERATURE = "Temperature|Temp|Temperatur|Temperatura|温度|溫度|Температура"
OPERATING_TEMPERATURE = (
    "Operating Temperature|Operating Temp|Betriebstemperatur|Température de fonctionnement|"
    "Temperatura de operación|工作温度|工作溫度|使用温度|動作温度|Рабочая температура"
)
# In a conditions file these are the Operating Voltage.
VOLTAGE = "Voltage|Volt|Volts|Spannung|Tension|Voltaje|电压|電壓|電圧|Напряжение"
# A quantity only where there are no references: an order of 0 does not mean "not fitted".
ORDER_QUANTITY = "Order Qty|Order Quantity|Quantity Ordered|Build Quantity|Requested Quantity|购买数量|订购数量"
# Headers made of words: a maker word and a number word is an MPN; a distributor's name is its number.
MAKER_WORDS = "manufacture|mfct|mfr|mfg|manf|manuf|maker|hersteller|fabricant|制造商|厂家"
NUMBER_WORDS = "part|pn|pt|no|nr|num|code|codigo|ref|sku"
DISTRIBUTOR_WORDS = ("digikey|mouser|lcsc|jlc|farnell|newark|element14|arrow|reichelt|conrad|rscomponents|"
                     f"tme(?:$|{NUMBER_WORDS}|symbol|order|id)")  # not that in "ambientmeasured"
SUPPLIER_WORDS = "supplier|distributor|vendor|lieferant|fournisseur|proveedor"
# fmt: on

FIELDS = {field.key: field for field in _GLOSSARY}
RATINGS = tuple(field.key for field in _GLOSSARY if field.group == "ratings")
CONDITIONS = tuple(field.key for field in _GLOSSARY if field.group == "conditions")
