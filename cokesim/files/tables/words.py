"""The one table of what plants call things, in English, Polish, German, Russian and Chinese.

A meaning's words are the alternatives of a regular expression, in lower case, and match whole words of a header.
Chinese has no spaces, so `headers.words` parts it at the words that stand here.
"""

WORDS = {
    # Times
    "time": r"time|clock|timestamp|datetime|tau|τ|czas|čas|godzina|zeit|uhrzeit|zeitstempel|время|时间|时刻|时间戳",
    "elapsed": r"elapsed|since|od (obsadzenia|zasypu)|laufzeit|seit|прошло|от загрузки|装煤后|经过",
    "date": r"dat[ea]|datum|дата|日期",
    "hours": r"h|hrs?|hours?|godz|godziny?|std|stunden?|ч|час(ы|ов)?|小时",
    "hour of the day": r"hour|godzina|godz|stunde|uhrzeit|час|时刻",
    "minutes": r"mins?|minutes?|minut[ay]|minuten|мин|минуты?|分钟",
    "seconds": r"s|secs?|seconds?|sek|sekundy|sekunden?|сек|секунды?|秒",
    "milliseconds": r"ms|msecs?|millis|milliseconds?|millisekunden?|milisekundy|мс|毫秒",
    "days": r"d|days?|dni|tagen?|сут(ки|ок)?|дн(и|ей)|天",
    "start": r"start|from|begin|początek|od|beginn|von|начало|开始",
    "end": r"end|to|until|koniec|do|ende|bis|конец|окончание|结束",
    "zone": r"(time ?zone|tz)\d*|(utc|gmt) offset|offset (from|to) (utc|gmt)|zeitzone|strefa czasowa|часовой пояс|时区",
    "duration": r"duration|czas trwania|dauer|длительность|продолжительность|时长",
    # Historians
    "tag": r"tag ?(name)?|var ?name|variable|point( name)?|signal|sensor|channel|name|zmienna|nazwa|messstelle"
    r"|тег|параметр|сигнал|位号|测点|标签",
    "label": r"probe|id|no|nr|location|position|item|source|instrument|czujnik|punkt|fühler|messpunkt|датчик|точка"
    r"|канал|传感器|通道|编号|oven|chamber|piec|komora|ofen|kammer|печь|камера|炉号",
    "unit": r"(eng)?units?|scale|uom|eu|jednostk[ai]|(maß)?einheit(en)?|ед|единиц[аы]|单位",
    "value": r"(var ?)?value|val|reading|wartość|(mess)?wert|значение|数值|值",
    "quality": r"quality|status|flag|jakość|qualität|качество|статус|质量码|质量戳|品质|状态",
    "validity": r"valid(ity)?|ważność|gültig(keit)?|достоверность|有效",
    "good": r"good|ok|valid|dobr[ay]|gut|gültig|хорошее|норма|достоверно|正常|良好",
    "bad": r"bad|uncertain|questionable|invalid|not \w+|error|fault|fail\w*|timeout|zł[ay]|błąd|schlecht|ungültig"
    r"|unsicher|fehler|плохое|ошибка|недостоверно|故障|异常|坏值|无效",
    "set point": r"set ?point|set|sp|target|standard|program(me)?|zadan[ae]|soll\w*|уставка|задан\w+"
    r"|设定值?|标准温度|标温|程序",
    "extreme": r"min(imum)?|max(imum)?|maks|мин|макс|最小值?|最大值?|最低|最高",
    "mean": r"mean|avg|ave(rage)?|średnia|śr|mittel(wert)?|средн\w+|ср|平均值?",
    # Thermocouples
    "temperature": r"temp(eratur[ea]?)?|температура|温度",
    "thermocouple": r"tc|thermocouple|termopara|thermoelement|термопара|热电偶",
    "axis": r"axis|cent(re|er)|core|oś|osi|środek|(kammer)?(achse|mitte(ntemperatur)?)|ось|оси|осев\w+|центре?|中心",
    "wall": r"wall|ścian[ay]|(kammer)?wand(temperatur)?|стен[аы]|炉墙",
    "flue": r"flue|kana[łl](u|e)?|heizzug(temperatur)?|вертикал[ае]?|立火道|火道",
    "standpipe": r"stand ?pipe|ascension( pipe)?|riser|offtake|steigrohr(temperatur)?|(rura )?wznośna|стояк[ае]?"
    r"|上升管",
    "waste gas": r"(flue|waste|exhaust) gas(es)?|stack|chimney|spalin\w*|(ab|rauch)gas\w*|дымов\w+( газ\w*)?|废气|烟气",
    "pressure": r"pressure|draught|draft|k?pa|mbar|ciśnienie|druck|давление|压力|吸力",
    # Coal. Longer phrases come first, since each is taken out of a header once it is found.
    "dry ash free": r"daf|waf|maf|dry (and )?ash free|ash free dry|wasser und aschefrei|suchy bezpopiołowy"
    r"|сух\w+ беззольн\w+|干燥无灰基",
    "air dried": r"adb?|air dr(y|ied)|as determined|analytical|inherent|residual|hygroscopic|analityczn[ay]"
    r"|lufttrocken|аналитическая|空干基|空气干燥基|内在",
    "as received": r"arb?|as received|received|total|wet|moist|wb|całkowita|mokry|roboczy|roh|feucht|gesamt"
    r"|общая|рабочая|влажная|收到基|湿基|湿",
    "dry": r"db?|dry|dried|mf|wf|such[ya]|trocken|wasserfrei|сух(ая|ое|ой)|干基|干燥基|干",
    "softening": r"softening|mięknienia|erweichung\w*|размягчения|软化",
    "plasticity": r"(greatest |max(imum)? )?(plasticity|fluidity)|plastyczności|最大流动",
    "resolidification": r"(re)?solidification|wiederverfestigung\w*|затвердевания|固化",
    "heating value": r"(heating|calorific) value|[ng]?cv|[lh]hv|wartość opałowa|ciepło spalania|heizwert|brennwert"
    r"|теплота( сгорания)?|发热量",
    "net": r"net|ncv|lhv|lower|opałowa|heizwert|низшая|低位",
    "gross": r"gross|gr|gcv|hhv|higher|ciepło spalania|brennwert|высшая|高位",
    "volatile matter": r"volatiles?( matter)?|vm|(części )?lotn(e|ych)|flüchtige( bestandteile)?"
    r"|(выход )?летучи[ех]( веществ)?|挥发分",
    "ash": r"ash|popi[oó][lł]u?|popel|asche(gehalt)?|зола|зольность|灰分",
    "moisture": r"moisture|moi|water|wilgo[cć]|wilgoci|wilgotność|vlhkost|(gesamt)?wasser(gehalt)?|feuchte"
    r"|влага|влажность|全水分|全水|水分",
    "hydrogen": r"hydrogen|wodór|wasserstoff|водород|氢",
    "share": r"shares?|proportion|portion|fraction|percent(age)?|ratio|weight|parts?|udzia[lł]|pod[ií]l|anteil"
    r"|доля|участие|配比|比例",
    "coal": r"names?|coals?|component|grade|mine|sample|w[eę]giel|nazwa|kopalnia|uhl[ií]|kohle|sorte|уголь|марка"
    r"|название|煤种|名称",
    "content": r"content|zawartość|stan|gehalt|содержание|含量",
    # Thermobalances
    "mass": r"mass|weight|tg|masa|masy|masse|gewicht|масс[аы]|质量|重量",
    "loss": r"loss|lost|change|ubytek|\w*verlust|потеря|失重|损失",
    "sample": r"sample|próbki|proben?|образца|样品",
    # Flue surveys
    "pusher side": r"push(er|ing)?( ?side)?|(ram|machine)( ?side)?|[pm] ?s|maszynow[aej]+|sm|maschinenseite|машинн\w+"
    r"|маш|м ?с|机侧",
    "coke side": r"coke ?side|coke(?! (oven|plant|batter))|[ck] ?s|koksow[aej]+|sk|koksseite|коксов\w+(?! батаре)|кокс"
    r"|к ?с|焦侧",
    "summary": r"mean|average|avg|max(imum)?|min(imum)?|highest|lowest|total|sum|range|spread|diff(erence)?|deviation"
    r"|średni[ae]|śr|maks\w*|różnica|mittel(wert)?|durchschnitt|differenz|средн\w+|макс\w*|мин\w*|разн\w+|откл\w*"
    r"|平均|最高|最低|最大|最小|合计|温差",
    # Heating
    "fuel": r"fuel|gas|gaz|(heiz|brenn)gas|газа?|煤气",
    "air": r"air|powietrz[ea]|(verbrennungs)?luft|воздуха?|空气",
    "oil": r"oil|olej|(heiz)?öl|мазут|燃油",
    "before": r"before|inlet|upstream|przed|vor|до|перед|入口|前",
    "after": r"after|outlet|downstream|za|po|nach|после|出口|后",
    "error": r"error|err|sd|sigma|uncertainty|błąd|niepewność|fehler|погрешность|误差",
}
