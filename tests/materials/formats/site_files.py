"""Made-up design days, and monthly tables as NASA POWER writes them."""

CONDITIONS = (
    "1,Tables,,Heating,2,-9,-7" + ",1" * 10 + ",2.5,90,0.5,Cooling,8,10,31,19,29" + ",1" * 9 + ",3.5,0,Extremes,9"
)


def day(name, month, temperature, daily_range=0, model="ASHRAEClearSky,,,,,0"):
    kind = "Summer" if daily_range else "Winter"
    return (
        f"SizingPeriod:DesignDay,\n Hill {name}, !- Name\n {month},21,{kind}DesignDay,\n {temperature},{daily_range},"
        f"DefaultMultipliers,,Wetbulb,15,,,,,98000.,4,270,No,No,No,{model};\n"
    )


TAU = "ASHRAETau2017,,,0.4,2.2"
DDY = "".join(
    [
        "! Hill_VT_USA; made up\nSite:Location,Hill_VT_USA Design_Conditions,44.5,-72.25,-5,300;\n",
        day("Ann Htg 99% Condns DB", 1, -18),
        day("Ann Hum_n 99.6% Condns DP=>MCDB", 1, -25),
        day("Ann Htg Wind 99.6% Condns WS=>MCDB", 1, -3),
        day("Ann Htg 99.6% Condns DB", 1, -21),
        day("October .4% Condns DB=>MCWB", 10, 25, 9, TAU),
        day("October 2% Condns DB=>MCWB", 10, 22, 9, TAU),
        day("October .4% Condns WB=>MCDB", 10, 26, 9, TAU),
        day("Ann Clg .4% Condns DB=>MWB", 7, 32, 11, TAU),
        day("Ann Clg 1% Condns DB=>MWB", 7, 30, 11, TAU),
        day("Ann Clg .4% Condns Enth=>MDB", 7, 33, 11, TAU),
    ]
).encode()
MONTHS = "JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC,ANN"


def row(start, january, others):
    return f"{start},{january}" + f",{others}" * 12


def power(*table, sun="kW-hr/m^2/day", air="C"):
    return [
        "-BEGIN HEADER-",
        "NASA/POWER Made-up Climatologies",
        "Location: latitude  -33.5   longitude 151.25 ",
        "Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 42.5 meters",
        f"T2M_MAX   Highest temperature (K)\nT2M       MERRA-2 Temperature at 2 Meters ({air}) ",
        f"ALLSKY_SFC_SW_DWN     CERES (all sky) Irradiance ({sun}) ",
        "-END HEADER-",
        *table,
    ]


TABLE = (f"PARAMETER,{MONTHS}", row("T2M", 20, 15), row("ALLSKY_SFC_SW_DWN", 6.0, 4.8))
