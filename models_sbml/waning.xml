<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="waning" name="Seropositive people from daily deaths" timeUnits="day">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>Seropositive people from daily deaths, with antibodies that wane (Chen, Flegg, White and Aguas, PLoS Comput Biol 2021; 17: e1009436, doi:10.1371/journal.pcbi.1009436). Time is in days. deaths_N is the number on day N, which runs from time N to N + 1; the value of seropositive at time N + 1 is that of the daily recursion for day N. These deaths are synthetic: one wave in 120 days.</p>
      </body>
    </notes>
    <listOfUnitDefinitions>
      <unitDefinition id="day">
        <listOfUnits>
          <unit kind="second" exponent="1" scale="0" multiplier="86400"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="per_day">
        <listOfUnits>
          <unit kind="second" exponent="-1" scale="0" multiplier="86400"/>
        </listOfUnits>
      </unitDefinition>
      <unitDefinition id="people_per_day">
        <listOfUnits>
          <unit kind="second" exponent="-1" scale="0" multiplier="86400"/>
          <unit kind="item" exponent="1" scale="0" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfParameters>
      <parameter id="waning_rate" name="Rate of seroreversion" value="0.005" units="per_day" constant="true"/>
      <parameter id="ifr" name="Infection fatality ratio" value="0.01" units="dimensionless" constant="true"/>
      <parameter id="deaths_0" name="Deaths on day 0" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_1" name="Deaths on day 1" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_2" name="Deaths on day 2" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_3" name="Deaths on day 3" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_4" name="Deaths on day 4" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_5" name="Deaths on day 5" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_6" name="Deaths on day 6" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_7" name="Deaths on day 7" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_8" name="Deaths on day 8" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_9" name="Deaths on day 9" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_10" name="Deaths on day 10" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_11" name="Deaths on day 11" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_12" name="Deaths on day 12" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_13" name="Deaths on day 13" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_14" name="Deaths on day 14" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_15" name="Deaths on day 15" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_16" name="Deaths on day 16" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_17" name="Deaths on day 17" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_18" name="Deaths on day 18" value="1" units="people_per_day" constant="true"/>
      <parameter id="deaths_19" name="Deaths on day 19" value="1" units="people_per_day" constant="true"/>
      <parameter id="deaths_20" name="Deaths on day 20" value="1" units="people_per_day" constant="true"/>
      <parameter id="deaths_21" name="Deaths on day 21" value="1" units="people_per_day" constant="true"/>
      <parameter id="deaths_22" name="Deaths on day 22" value="1" units="people_per_day" constant="true"/>
      <parameter id="deaths_23" name="Deaths on day 23" value="2" units="people_per_day" constant="true"/>
      <parameter id="deaths_24" name="Deaths on day 24" value="2" units="people_per_day" constant="true"/>
      <parameter id="deaths_25" name="Deaths on day 25" value="2" units="people_per_day" constant="true"/>
      <parameter id="deaths_26" name="Deaths on day 26" value="3" units="people_per_day" constant="true"/>
      <parameter id="deaths_27" name="Deaths on day 27" value="4" units="people_per_day" constant="true"/>
      <parameter id="deaths_28" name="Deaths on day 28" value="4" units="people_per_day" constant="true"/>
      <parameter id="deaths_29" name="Deaths on day 29" value="5" units="people_per_day" constant="true"/>
      <parameter id="deaths_30" name="Deaths on day 30" value="6" units="people_per_day" constant="true"/>
      <parameter id="deaths_31" name="Deaths on day 31" value="7" units="people_per_day" constant="true"/>
      <parameter id="deaths_32" name="Deaths on day 32" value="8" units="people_per_day" constant="true"/>
      <parameter id="deaths_33" name="Deaths on day 33" value="9" units="people_per_day" constant="true"/>
      <parameter id="deaths_34" name="Deaths on day 34" value="10" units="people_per_day" constant="true"/>
      <parameter id="deaths_35" name="Deaths on day 35" value="12" units="people_per_day" constant="true"/>
      <parameter id="deaths_36" name="Deaths on day 36" value="13" units="people_per_day" constant="true"/>
      <parameter id="deaths_37" name="Deaths on day 37" value="15" units="people_per_day" constant="true"/>
      <parameter id="deaths_38" name="Deaths on day 38" value="16" units="people_per_day" constant="true"/>
      <parameter id="deaths_39" name="Deaths on day 39" value="18" units="people_per_day" constant="true"/>
      <parameter id="deaths_40" name="Deaths on day 40" value="20" units="people_per_day" constant="true"/>
      <parameter id="deaths_41" name="Deaths on day 41" value="22" units="people_per_day" constant="true"/>
      <parameter id="deaths_42" name="Deaths on day 42" value="24" units="people_per_day" constant="true"/>
      <parameter id="deaths_43" name="Deaths on day 43" value="26" units="people_per_day" constant="true"/>
      <parameter id="deaths_44" name="Deaths on day 44" value="28" units="people_per_day" constant="true"/>
      <parameter id="deaths_45" name="Deaths on day 45" value="29" units="people_per_day" constant="true"/>
      <parameter id="deaths_46" name="Deaths on day 46" value="31" units="people_per_day" constant="true"/>
      <parameter id="deaths_47" name="Deaths on day 47" value="33" units="people_per_day" constant="true"/>
      <parameter id="deaths_48" name="Deaths on day 48" value="34" units="people_per_day" constant="true"/>
      <parameter id="deaths_49" name="Deaths on day 49" value="36" units="people_per_day" constant="true"/>
      <parameter id="deaths_50" name="Deaths on day 50" value="37" units="people_per_day" constant="true"/>
      <parameter id="deaths_51" name="Deaths on day 51" value="38" units="people_per_day" constant="true"/>
      <parameter id="deaths_52" name="Deaths on day 52" value="39" units="people_per_day" constant="true"/>
      <parameter id="deaths_53" name="Deaths on day 53" value="40" units="people_per_day" constant="true"/>
      <parameter id="deaths_54" name="Deaths on day 54" value="40" units="people_per_day" constant="true"/>
      <parameter id="deaths_55" name="Deaths on day 55" value="40" units="people_per_day" constant="true"/>
      <parameter id="deaths_56" name="Deaths on day 56" value="40" units="people_per_day" constant="true"/>
      <parameter id="deaths_57" name="Deaths on day 57" value="40" units="people_per_day" constant="true"/>
      <parameter id="deaths_58" name="Deaths on day 58" value="39" units="people_per_day" constant="true"/>
      <parameter id="deaths_59" name="Deaths on day 59" value="38" units="people_per_day" constant="true"/>
      <parameter id="deaths_60" name="Deaths on day 60" value="37" units="people_per_day" constant="true"/>
      <parameter id="deaths_61" name="Deaths on day 61" value="36" units="people_per_day" constant="true"/>
      <parameter id="deaths_62" name="Deaths on day 62" value="34" units="people_per_day" constant="true"/>
      <parameter id="deaths_63" name="Deaths on day 63" value="33" units="people_per_day" constant="true"/>
      <parameter id="deaths_64" name="Deaths on day 64" value="31" units="people_per_day" constant="true"/>
      <parameter id="deaths_65" name="Deaths on day 65" value="29" units="people_per_day" constant="true"/>
      <parameter id="deaths_66" name="Deaths on day 66" value="28" units="people_per_day" constant="true"/>
      <parameter id="deaths_67" name="Deaths on day 67" value="26" units="people_per_day" constant="true"/>
      <parameter id="deaths_68" name="Deaths on day 68" value="24" units="people_per_day" constant="true"/>
      <parameter id="deaths_69" name="Deaths on day 69" value="22" units="people_per_day" constant="true"/>
      <parameter id="deaths_70" name="Deaths on day 70" value="20" units="people_per_day" constant="true"/>
      <parameter id="deaths_71" name="Deaths on day 71" value="18" units="people_per_day" constant="true"/>
      <parameter id="deaths_72" name="Deaths on day 72" value="16" units="people_per_day" constant="true"/>
      <parameter id="deaths_73" name="Deaths on day 73" value="15" units="people_per_day" constant="true"/>
      <parameter id="deaths_74" name="Deaths on day 74" value="13" units="people_per_day" constant="true"/>
      <parameter id="deaths_75" name="Deaths on day 75" value="12" units="people_per_day" constant="true"/>
      <parameter id="deaths_76" name="Deaths on day 76" value="10" units="people_per_day" constant="true"/>
      <parameter id="deaths_77" name="Deaths on day 77" value="9" units="people_per_day" constant="true"/>
      <parameter id="deaths_78" name="Deaths on day 78" value="8" units="people_per_day" constant="true"/>
      <parameter id="deaths_79" name="Deaths on day 79" value="7" units="people_per_day" constant="true"/>
      <parameter id="deaths_80" name="Deaths on day 80" value="6" units="people_per_day" constant="true"/>
      <parameter id="deaths_81" name="Deaths on day 81" value="5" units="people_per_day" constant="true"/>
      <parameter id="deaths_82" name="Deaths on day 82" value="4" units="people_per_day" constant="true"/>
      <parameter id="deaths_83" name="Deaths on day 83" value="4" units="people_per_day" constant="true"/>
      <parameter id="deaths_84" name="Deaths on day 84" value="3" units="people_per_day" constant="true"/>
      <parameter id="deaths_85" name="Deaths on day 85" value="2" units="people_per_day" constant="true"/>
      <parameter id="deaths_86" name="Deaths on day 86" value="2" units="people_per_day" constant="true"/>
      <parameter id="deaths_87" name="Deaths on day 87" value="2" units="people_per_day" constant="true"/>
      <parameter id="deaths_88" name="Deaths on day 88" value="1" units="people_per_day" constant="true"/>
      <parameter id="deaths_89" name="Deaths on day 89" value="1" units="people_per_day" constant="true"/>
      <parameter id="deaths_90" name="Deaths on day 90" value="1" units="people_per_day" constant="true"/>
      <parameter id="deaths_91" name="Deaths on day 91" value="1" units="people_per_day" constant="true"/>
      <parameter id="deaths_92" name="Deaths on day 92" value="1" units="people_per_day" constant="true"/>
      <parameter id="deaths_93" name="Deaths on day 93" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_94" name="Deaths on day 94" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_95" name="Deaths on day 95" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_96" name="Deaths on day 96" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_97" name="Deaths on day 97" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_98" name="Deaths on day 98" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_99" name="Deaths on day 99" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_100" name="Deaths on day 100" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_101" name="Deaths on day 101" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_102" name="Deaths on day 102" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_103" name="Deaths on day 103" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_104" name="Deaths on day 104" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_105" name="Deaths on day 105" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_106" name="Deaths on day 106" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_107" name="Deaths on day 107" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_108" name="Deaths on day 108" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_109" name="Deaths on day 109" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_110" name="Deaths on day 110" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_111" name="Deaths on day 111" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_112" name="Deaths on day 112" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_113" name="Deaths on day 113" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_114" name="Deaths on day 114" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_115" name="Deaths on day 115" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_116" name="Deaths on day 116" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_117" name="Deaths on day 117" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_118" name="Deaths on day 118" value="0" units="people_per_day" constant="true"/>
      <parameter id="deaths_119" name="Deaths on day 119" value="0" units="people_per_day" constant="true"/>
      <parameter id="cumulative_deaths" name="Deaths so far, C" units="item" constant="false"/>
      <parameter id="waned" name="Deaths whose survivors have seroreverted, Y" value="0" units="item" constant="false"/>
      <parameter id="remaining" name="Deaths whose survivors are still seropositive, W" units="item" constant="false"/>
      <parameter id="seropositive" name="Seropositive people" units="item" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="cumulative_deaths">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <apply>
              <plus/>
              <apply>
                <times/>
                <ci> deaths_0 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 0 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 1 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_1 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 1 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 2 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_2 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 2 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 3 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_3 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 3 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 4 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_4 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 4 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 5 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_5 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 5 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 6 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_6 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 6 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 7 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_7 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 7 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 8 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_8 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 8 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 9 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_9 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 9 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 10 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_10 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 10 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 11 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_11 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 11 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 12 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_12 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 12 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 13 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_13 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 13 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 14 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_14 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 14 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 15 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_15 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 15 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 16 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_16 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 16 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 17 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_17 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 17 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 18 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_18 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 18 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 19 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_19 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 19 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 20 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_20 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 20 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 21 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_21 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 21 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 22 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_22 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 22 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 23 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_23 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 23 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 24 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_24 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 24 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 25 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_25 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 25 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 26 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_26 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 26 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 27 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_27 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 27 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 28 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_28 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 28 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 29 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_29 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 29 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 30 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_30 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 30 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 31 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_31 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 31 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 32 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_32 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 32 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 33 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_33 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 33 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 34 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_34 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 34 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 35 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_35 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 35 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 36 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_36 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 36 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 37 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_37 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 37 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 38 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_38 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 38 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 39 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_39 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 39 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 40 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_40 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 40 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 41 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_41 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 41 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 42 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_42 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 42 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 43 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_43 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 43 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 44 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_44 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 44 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 45 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_45 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 45 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 46 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_46 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 46 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 47 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_47 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 47 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 48 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_48 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 48 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 49 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_49 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 49 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 50 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_50 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 50 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 51 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_51 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 51 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 52 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_52 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 52 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 53 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_53 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 53 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 54 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_54 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 54 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 55 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_55 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 55 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 56 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_56 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 56 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 57 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_57 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 57 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 58 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_58 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 58 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 59 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_59 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 59 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 60 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_60 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 60 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 61 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_61 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 61 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 62 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_62 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 62 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 63 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_63 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 63 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 64 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_64 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 64 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 65 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_65 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 65 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 66 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_66 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 66 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 67 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_67 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 67 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 68 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_68 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 68 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 69 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_69 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 69 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 70 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_70 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 70 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 71 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_71 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 71 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 72 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_72 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 72 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 73 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_73 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 73 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 74 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_74 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 74 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 75 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_75 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 75 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 76 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_76 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 76 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 77 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_77 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 77 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 78 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_78 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 78 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 79 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_79 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 79 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 80 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_80 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 80 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 81 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_81 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 81 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 82 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_82 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 82 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 83 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_83 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 83 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 84 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_84 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 84 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 85 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_85 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 85 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 86 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_86 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 86 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 87 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_87 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 87 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 88 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_88 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 88 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 89 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_89 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 89 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 90 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_90 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 90 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 91 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_91 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 91 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 92 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_92 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 92 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 93 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_93 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 93 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 94 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_94 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 94 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 95 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_95 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 95 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 96 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_96 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 96 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 97 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_97 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 97 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 98 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_98 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 98 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 99 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_99 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 99 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 100 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_100 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 100 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 101 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_101 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 101 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 102 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_102 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 102 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 103 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_103 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 103 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 104 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_104 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 104 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 105 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_105 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 105 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 106 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_106 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 106 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 107 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_107 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 107 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 108 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_108 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 108 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 109 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_109 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 109 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 110 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_110 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 110 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 111 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_111 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 111 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 112 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_112 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 112 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 113 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_113 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 113 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 114 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_114 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 114 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 115 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_115 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 115 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 116 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_116 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 116 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 117 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_117 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 117 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 118 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_118 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 118 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 119 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
              <apply>
                <times/>
                <ci> deaths_119 </ci>
                <apply>
                  <plus/>
                  <apply>
                    <minus/>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 119 </cn>
                      </apply>
                    </apply>
                    <apply>
                      <abs/>
                      <apply>
                        <minus/>
                        <csymbol encoding="text" definitionURL="http://www.sbml.org/sbml/symbols/time"> time </csymbol>
                        <cn sbml:units="day" type="integer"> 120 </cn>
                      </apply>
                    </apply>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
            </apply>
            <cn sbml:units="dimensionless" type="integer"> 2 </cn>
          </apply>
        </math>
      </assignmentRule>
      <rateRule variable="waned">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <times/>
            <ci> waning_rate </ci>
            <apply>
              <minus/>
              <ci> cumulative_deaths </ci>
              <ci> waned </ci>
            </apply>
          </apply>
        </math>
      </rateRule>
      <assignmentRule variable="remaining">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <minus/>
            <ci> cumulative_deaths </ci>
            <ci> waned </ci>
          </apply>
        </math>
      </assignmentRule>
      <assignmentRule variable="seropositive">
        <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
          <apply>
            <divide/>
            <apply>
              <times/>
              <apply>
                <divide/>
                <apply>
                  <minus/>
                  <cn sbml:units="dimensionless" type="integer"> 1 </cn>
                  <ci> ifr </ci>
                </apply>
                <ci> ifr </ci>
              </apply>
              <ci> remaining </ci>
              <apply>
                <times/>
                <ci> waning_rate </ci>
                <cn sbml:units="day" type="integer"> 1 </cn>
              </apply>
            </apply>
            <apply>
              <minus/>
              <cn sbml:units="dimensionless" type="integer"> 1 </cn>
              <apply>
                <exp/>
                <apply>
                  <times/>
                  <apply>
                    <minus/>
                    <ci> waning_rate </ci>
                  </apply>
                  <cn sbml:units="day" type="integer"> 1 </cn>
                </apply>
              </apply>
            </apply>
          </apply>
        </math>
      </assignmentRule>
    </listOfRules>
  </model>
</sbml>
