<?xml version="1.0"?>
<!-- A fault tree in Open-PSA XML: a machine has lost its cooling. Try: crprolog diagnose cooling.xml -->
<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="no-cooling">
      <or><gate name="no-flow"/><gate name="false-trip"/><basic-event name="tank-empty"/></or>
    </define-gate>
    <define-gate name="no-flow">
      <label>Both trains are down</label>
      <and><gate name="train-a"/><gate name="train-b"/></and>
    </define-gate>
    <define-gate name="train-a">
      <or><basic-event name="pump-a"/><basic-event name="valve-a"/><gate name="no-power"/></or>
    </define-gate>
    <define-gate name="train-b">
      <or><basic-event name="pump-b"/><basic-event name="valve-b"/><gate name="no-power"/></or>
    </define-gate>
    <define-gate name="no-power">
      <and><basic-event name="grid"/><basic-event name="diesel"/></and>
    </define-gate>
    <define-gate name="false-trip">
      <label>Two of three sensors shut the pumps down</label>
      <atleast min="2"><basic-event name="sensor-1"/><basic-event name="sensor-2"/><basic-event name="sensor-3"/></atleast>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-parameter name="pump-rate" unit="hours-1"><float value="4e-5"/></define-parameter>
    <define-parameter name="month" unit="hours"><float value="720"/></define-parameter>
    <define-basic-event name="pump-a"><exponential><parameter name="pump-rate"/><parameter name="month"/></exponential></define-basic-event>
    <define-basic-event name="pump-b"><exponential><parameter name="pump-rate"/><parameter name="month"/></exponential></define-basic-event>
    <define-basic-event name="valve-a"><float value="0.005"/></define-basic-event>
    <define-basic-event name="valve-b"><float value="0.008"/></define-basic-event>
    <define-basic-event name="grid"><float value="0.01"/></define-basic-event>
    <define-basic-event name="diesel"><float value="0.04"/></define-basic-event>
    <define-basic-event name="tank-empty"><float value="1e-4"/></define-basic-event>
    <define-basic-event name="sensor-1"><float value="0.01"/></define-basic-event>
    <define-basic-event name="sensor-2"><float value="0.01"/></define-basic-event>
    <define-basic-event name="sensor-3"><float value="0.01"/></define-basic-event>
  </model-data>
</opsa-mef>
