<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model metaid="sevir" id="sevir" name="SEVIR model of Afghanistan" substanceUnits="dimensionless" timeUnits="day" extentUnits="dimensionless">
    <notes>
      <body xmlns="http://www.w3.org/1999/xhtml">
        <p>Susceptible, exposed, vaccinated, infectious and recovered people, in units of the initial population. Transmission is mass action, and is not divided by the present total. Time is in days. The paper gives no initial state; this one is ours.</p>
        <p>The model has structural faults and is no forecast. Recruitment is 100 times the birth rate, so the population grows 4.5-fold in a year, and the efficacy also serves as the rate at which the vaccinated become immune.</p>
        <p>These are the published rates. The vaccination rate is seven times what the data give.</p>
        <p>Nabavi and Hussaini. Afghan J Infect Dis 2026; 4(1): 114-126. doi:10.60141/ajid.135</p>
      </body>
    </notes>
    <annotation>
      <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dcterms="http://purl.org/dc/terms/" xmlns:vCard="http://www.w3.org/2001/vcard-rdf/3.0#" xmlns:vCard4="http://www.w3.org/2006/vcard/ns#" xmlns:bqbiol="http://biomodels.net/biology-qualifiers/" xmlns:bqmodel="http://biomodels.net/model-qualifiers/">
        <rdf:Description rdf:about="#sevir">
          <bqmodel:isDescribedBy>
            <rdf:Bag>
              <rdf:li rdf:resource="https://identifiers.org/doi:10.60141/ajid.135"/>
            </rdf:Bag>
          </bqmodel:isDescribedBy>
        </rdf:Description>
      </rdf:RDF>
    </annotation>
    <listOfUnitDefinitions>
      <unitDefinition id="fraction">
        <listOfUnits>
          <unit kind="dimensionless" exponent="1" scale="0" multiplier="1"/>
        </listOfUnits>
      </unitDefinition>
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
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="place" spatialDimensions="3" size="1" units="dimensionless" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="susceptible" name="Susceptible" compartment="place" initialAmount="0.999" substanceUnits="dimensionless" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="exposed" name="Exposed" compartment="place" initialAmount="0" substanceUnits="dimensionless" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="vaccinated" name="Vaccinated" compartment="place" initialAmount="0" substanceUnits="dimensionless" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="infectious" name="Infectious" compartment="place" initialAmount="0.001" substanceUnits="dimensionless" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="recovered" name="Recovered" compartment="place" initialAmount="0" substanceUnits="dimensionless" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="cumulative_infections" name="Cumulative infections" compartment="place" initialAmount="0" substanceUnits="dimensionless" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
      <species id="cumulative_deaths" name="Cumulative deaths" compartment="place" initialAmount="0" substanceUnits="dimensionless" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="recruitment_rate" name="Recruitment rate, Lambda" value="0.00971" units="per_day" constant="true"/>
      <parameter id="transmission_rate" name="Transmission rate, beta" value="0.5" units="per_day" constant="true"/>
      <parameter id="vaccination_rate" name="Vaccination rate, alpha" value="0.00325" units="per_day" constant="true"/>
      <parameter id="natural_death_rate" name="Natural death rate, mu" value="1.6e-05" units="per_day" constant="true"/>
      <parameter id="efficacy" name="Vaccine efficacy, epsilon" value="0.75" units="dimensionless" constant="true"/>
      <parameter id="progression_rate" name="Rate of becoming infectious, gamma" value="0.33" units="per_day" constant="true"/>
      <parameter id="disease_death_rate" name="Death rate from the disease, delta" value="0.0025" units="per_day" constant="true"/>
      <parameter id="recovery_rate" name="Recovery rate, kappa" value="0.196" units="per_day" constant="true"/>
      <parameter id="population" name="All living people" units="dimensionless" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <assignmentRule variable="population">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <plus/>
            <ci> susceptible </ci>
            <ci> exposed </ci>
            <ci> vaccinated </ci>
            <ci> infectious </ci>
            <ci> recovered </ci>
          </apply>
        </math>
      </assignmentRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="recruitment" reversible="false">
        <listOfProducts>
          <speciesReference species="susceptible" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <ci> recruitment_rate </ci>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="infection" reversible="false">
        <listOfReactants>
          <speciesReference species="susceptible" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="exposed" stoichiometry="1" constant="true"/>
          <speciesReference species="cumulative_infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="infectious"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> transmission_rate </ci>
              <ci> susceptible </ci>
              <ci> infectious </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="vaccination" reversible="false">
        <listOfReactants>
          <speciesReference species="susceptible" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="vaccinated" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> vaccination_rate </ci>
              <ci> susceptible </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="breakthrough" reversible="false">
        <listOfReactants>
          <speciesReference species="vaccinated" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="exposed" stoichiometry="1" constant="true"/>
          <speciesReference species="cumulative_infections" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <listOfModifiers>
          <modifierSpeciesReference species="infectious"/>
        </listOfModifiers>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <apply>
                <minus/>
                <cn sbml:units="fraction" type="integer"> 1 </cn>
                <ci> efficacy </ci>
              </apply>
              <ci> transmission_rate </ci>
              <ci> vaccinated </ci>
              <ci> infectious </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="immunisation" reversible="false">
        <listOfReactants>
          <speciesReference species="vaccinated" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="recovered" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML" xmlns:sbml="http://www.sbml.org/sbml/level3/version2/core">
            <apply>
              <times/>
              <ci> efficacy </ci>
              <ci> vaccinated </ci>
              <cn sbml:units="per_day" type="integer"> 1 </cn>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="progression" reversible="false">
        <listOfReactants>
          <speciesReference species="exposed" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="infectious" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> progression_rate </ci>
              <ci> exposed </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="recovery" reversible="false">
        <listOfReactants>
          <speciesReference species="infectious" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="recovered" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> recovery_rate </ci>
              <ci> infectious </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="disease_death" reversible="false">
        <listOfReactants>
          <speciesReference species="infectious" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="cumulative_deaths" stoichiometry="1" constant="true"/>
        </listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> disease_death_rate </ci>
              <ci> infectious </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="death_of_susceptible" reversible="false">
        <listOfReactants>
          <speciesReference species="susceptible" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> natural_death_rate </ci>
              <ci> susceptible </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="death_of_exposed" reversible="false">
        <listOfReactants>
          <speciesReference species="exposed" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> natural_death_rate </ci>
              <ci> exposed </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="death_of_vaccinated" reversible="false">
        <listOfReactants>
          <speciesReference species="vaccinated" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> natural_death_rate </ci>
              <ci> vaccinated </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="death_of_infectious" reversible="false">
        <listOfReactants>
          <speciesReference species="infectious" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> natural_death_rate </ci>
              <ci> infectious </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="death_of_recovered" reversible="false">
        <listOfReactants>
          <speciesReference species="recovered" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply>
              <times/>
              <ci> natural_death_rate </ci>
              <ci> recovered </ci>
            </apply>
          </math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
